# Builds the downloads for a version tag, and attaches them to a draft release. Not yet run.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The app needs the C library that it was built on or a later one, hence an older Linux.
          - { os: ubuntu-22.04, test: sh installer/test.sh, build: sh installer/build.sh }
          - { os: macos-latest, test: sh installer/test.sh, build: sh installer/build.sh }
          - { os: windows-latest, test: installer\test.cmd, build: installer\build.cmd }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: runner.os == 'Windows'
        run: choco install innosetup --no-progress
      - run: ${{ matrix.test }}
      - run: ${{ matrix.build }}
      - if: runner.os == 'Linux'
        run: .venv/bin/python -m build --wheel
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: dist/*

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
