# Builds the three packages for a tag such as v0.1.0, and attaches them to a draft release.
name: Release
on:
  push:
    tags: ["v*"]

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: linux, os: ubuntu-22.04, build: .ci/run && packaging/build-deb.sh, package: target/cutline*.deb }
          - { name: windows, os: ubuntu-24.04, build: packaging/windows/build.sh, package: target/cutline*-setup.exe }
          - { name: macos, os: macos-latest, build: packaging/macos/build.sh, package: target/cutline*-macos.zip }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable
      - run: rustup target add x86_64-pc-windows-gnu
        if: matrix.name == 'windows'
      - run: ${{ matrix.build }}
        shell: bash
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: ${{ matrix.package }}
          if-no-files-found: error

  release:
    needs: package
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" cutline*
        env:
          GH_TOKEN: ${{ github.token }}
