#!/usr/bin/env bash
# A built wheel, and an install from the git repository, must both work outside the checkout.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$checkout/.venv/bin/python" -m build --outdir "$scratch/dist" "$checkout" >"$scratch/build.log" 2>&1 ||
  { cat "$scratch/build.log"; exit 1; }
cd "$scratch"
echo 'root class Lamp { void press() { this!!Lit } } state class Lit extends Lamp { }
Lamp lamp := new Lamp; lamp.press(); lamp' >main.fickle

for source in dist/*-abi3-*.whl "git+file://$checkout"; do
  "$checkout/.venv/bin/python" -m venv --clear env
  env/bin/pip install --quiet --disable-pip-version-check "$source"
  test "$(env/bin/fickle run main.fickle)" = Lit
  env/bin/fickle explain member-not-in-state >/dev/null
  env/bin/fickle translate main.fickle --to java -o java
  env/bin/python -c 'import fickle.lsp.server'
  echo "installs and runs: $source"
done
