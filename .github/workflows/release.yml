# A tag such as v0.1.0 makes a draft release. A run by hand only builds.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A binary needs the glibc that it was built with, so Linux builds use an old system.
          - { target: x86_64-unknown-linux-gnu, system: ubuntu-22.04 }
          - { target: aarch64-unknown-linux-gnu, system: ubuntu-22.04-arm }
          - { target: x86_64-apple-darwin, system: macos-latest }
          - { target: aarch64-apple-darwin, system: macos-latest }
          - { target: x86_64-pc-windows-msvc, system: windows-latest }
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        working-directory: editors/vscode
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: rustup target add ${{ matrix.target }}
      - run: npm ci --ignore-scripts
      - run: npm run release ${{ matrix.target }}
        env:
          LRLENS_FILES_URL: ${{ github.server_url }}/${{ github.repository }}/raw/${{ github.sha }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: target/dist/*
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: |
          sha256sum lrlens-* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --generate-notes lrlens-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
