# What .ci/run cannot do on one Linux machine: real Windows and macOS, and desktop VS Code.
name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  unit:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-latest]
        node: [20, 24]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: npm ci
      - run: npm test

  editor:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-latest]
        # The first is the oldest that package.json accepts.
        vscode: [1.91.0, stable]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    env:
      CASTILE_VSCODE: ${{ matrix.vscode }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - run: ${{ runner.os == 'Linux' && 'xvfb-run -a' || '' }} npm run test:editor -- test/editor/suite.test.ts
