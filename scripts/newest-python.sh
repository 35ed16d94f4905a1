#!/usr/bin/env bash
# Prints the path of the newest Python 3 on the PATH or under pyenv.
set -euo pipefail
shopt -s nullglob
IFS=: read -ra folders <<<"$PATH"
for folder in "${folders[@]}" "${PYENV_ROOT:-$HOME/.pyenv}"/versions/*/bin; do
  for python in "$folder"/python3 "$folder"/python3.[1-9][0-9]; do
    "$python" -c 'import ensurepip, sys; print(sys.hexversion, sys.executable)' 2>/dev/null || true
  done
done | sort -n | tail -n 1 | cut -d ' ' -f 2-
