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
          - { os: ubuntu-22.04, build: .ci/run && packaging/build-deb.sh, package: target/cutline*.deb }
          - { os: windows-latest, build: pwsh packaging/windows/build.ps1, package: target/cutline*-setup.exe }
          - { os: macos-latest, build: packaging/macos/build.sh, package: target/cutline*-macos.zip }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable
      - run: ${{ matrix.build }}
        shell: bash
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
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
