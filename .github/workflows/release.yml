name: Release

on:
  push:
    tags: ["v*"]
  # A run that is started by hand is a trial, even on a tag. It builds everything, and publishes nothing.
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheels:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m pip install cibuildwheel==4.3.5
      - run: python -m cibuildwheel --output-dir wheels
      - uses: actions/upload-artifact@v7
        with:
          name: release-wheels-${{ matrix.os }}
          path: wheels/*.whl

  everywhere:
    name: The extension, the portable command and the site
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
      - run: make dist
        env:
          # For the extension's page. VS Code could not load the pictures of a private repository.
          IMAGES_URL: ${{ !github.event.repository.private && format('{0}/{1}/raw/{2}/docs/images', github.server_url, github.repository, github.sha) || '' }}
      - uses: actions/upload-artifact@v7
        with:
          name: release-everywhere
          # This machine's own wheel would not suit other Linux systems.
          path: |
            dist/*
            !dist/*.whl
      - uses: actions/upload-pages-artifact@v5
        with:
          path: build/site

  site:
    if: github.event_name == 'push'
    needs: everywhere
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5

  draft:
    if: github.event_name == 'push'
    needs: [wheels, everywhere]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: release-*
          merge-multiple: true
          path: dist
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" dist/*
        env:
          GH_TOKEN: ${{ github.token }}
