name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        # 3.11 gets PuLP 3, and later versions get PuLP 4. `prove` reads each one's bytecode.
        python: ["3.11", "3.12", "3.13"]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - name: Install pdflatex, for the tests that compile tables
        run: |
          sudo apt-get update
          sudo apt-get install --yes --no-install-recommends glpk-utils texlive-latex-recommended latex-cjk-chinese latex-cjk-chinese-arphic-gbsn00lp
      - run: bash .ci/run
