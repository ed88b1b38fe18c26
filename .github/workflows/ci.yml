name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  # Everything, with Wine standing in for Windows. The scripts install Go, Chromium and the rest.
  full:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      # Ubuntu packages Chromium only as a snap, which cannot read the tests' folders.
      - run: CHROMIUM=$(command -v google-chrome) .ci/run

  # The commands and the library on each real system, from the prebuilt wasm.
  native:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        node: [20, 24]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      - uses: actions/setup-go@v5
        with: { go-version: stable, cache: false }
      - run: node scripts/test-hosts.mjs native
      - run: npm pack && npm install --global ./gotestlog-0.1.0.tgz
      - run: gotestlog examples/sample.log
