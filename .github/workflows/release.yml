# Builds a wheel and an archive for each system, tests a sample with them, and drafts a release for a tag.
name: release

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
          - { name: linux-x86_64, runner: ubuntu-24.04 }
          - { name: linux-aarch64, runner: ubuntu-24.04-arm }
          - { name: macos-x86_64, runner: macos-15-intel }
          - { name: macos-aarch64, runner: macos-15 }
          - { name: windows-x86_64, runner: windows-2025 }
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4

      # Users then need no Visual C++ runtime.
      - if: runner.os == 'Windows'
        run: echo "RUSTFLAGS=-C target-feature=+crt-static" >>"$GITHUB_ENV"

      - uses: PyO3/maturin-action@v1
        with:
          args: --release --out dist
          manylinux: "2_28"

      - name: Make the archive
        id: package
        env:
          NAME: ${{ matrix.name }}
        run: |
          wheel=$(echo dist/*.whl)
          python .ci/archive.py "$wheel" "dist/footlight-$NAME"
          echo "wheel=$wheel" >>"$GITHUB_OUTPUT"

      - uses: actions/upload-artifact@v4
        with:
          name: dist-${{ matrix.name }}
          path: dist

      - uses: ./
        with:
          wheel: ./${{ steps.package.outputs.wheel }}
          path: samples/platformer
          report-name: report-${{ matrix.name }}

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: dist-*
          path: dist
          merge-multiple: true

      - env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" dist/* --repo "$GITHUB_REPOSITORY" --draft --generate-notes
