name: Windows and macOS

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  portable:
    name: Build the portable command
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      # The WebAssembly build needs the headers of the Python that Pyodide has.
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: make portable
      - uses: actions/upload-artifact@v7
        with:
          name: portable
          path: build/portable

  test:
    needs: portable
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    env:
      # The tests read and write their own files as UTF-8. Those in tests/windows drop this for the command.
      PYTHONUTF8: "1"
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - uses: actions/download-artifact@v8
        with:
          name: portable
          path: build/portable
      - run: python -m pip install -r requirements-dev.txt -e .
      - run: python -m pytest -q -rfEs -n auto --dist loadgroup
      - if: runner.os == 'macOS' && !cancelled()
        run: node build/portable/fickle.mjs run examples/ACCOUNT.fickle
