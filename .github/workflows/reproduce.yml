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
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python install.py
      - if: runner.os != 'Windows'
        run: .venv/bin/relialib reproduce
      - if: runner.os == 'Windows'
        run: .venv\Scripts\relialib reproduce
