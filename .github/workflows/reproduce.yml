name: reproduce

on: [push, pull_request]

permissions:
  contents: read

jobs:
  reproduce:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python install.py
      - if: runner.os != 'Windows'
        run: .venv/bin/relialib reproduce
      - if: runner.os == 'Windows'
        run: .venv\Scripts\relialib reproduce
