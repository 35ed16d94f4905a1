#!/bin/sh
# Runs test files that drive a real browser, one at a time, from the folder of their package.
# An editor's animations and timers can take a key or a click from a test, so a file that fails gets one more try
# in a new window. A fault in the product fails both.
run() { npx tsx --test --test-reporter=spec "$1"; }

repeated=
for file; do
  run "$file" && continue
  repeated="$repeated $file"
  run "$file" || exit
done
[ -z "$repeated" ] || echo "Passed only at the second try:$repeated" >&2
