# Builds the source gem and one gem for each platform, tests each on every Ruby, and drafts a release of a tag.
# Each is built on its own platform: a gem has a program and Z3 too, which rb-sys-dock would not cross-compile.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash -leo pipefail {0}

jobs:
  build:
    name: Build for ${{ matrix.platform }}
    strategy:
      fail-fast: false
      matrix:
        include:
          # A gem needs the glibc that it was built with.
          - { platform: x86_64-linux-gnu, runner: ubuntu-24.04, container: "buildpack-deps:bookworm" }
          - { platform: aarch64-linux-gnu, runner: ubuntu-24.04-arm, container: "buildpack-deps:bookworm" }
          - { platform: arm64-darwin, runner: macos-15 }
          - { platform: x86_64-darwin, runner: macos-15-intel }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    timeout-minutes: 120
    env:
      MACOSX_DEPLOYMENT_TARGET: "13.0"
    steps:
      - uses: actions/checkout@v4
      - name: Install libclang
        if: runner.os == 'Linux'
        run: |
          git config --global --add safe.directory "$PWD"
          apt-get update
          apt-get install -y --no-install-recommends libclang-19-dev libclang-common-19-dev
      # The wheel needs a newer glibc, so Z3 is built from source, with a C++ library that is linked in.
      - name: Install a compiler for Z3
        if: matrix.platform == 'aarch64-linux-gnu'
        run: |
          apt-get install -y --no-install-recommends clang-19 libc++-19-dev libc++abi-19-dev
          printf '%s\n' CXX=clang++-19 CXXFLAGS=-stdlib=libc++ CXXSTDLIB=static:-bundle=c++ >>"$GITHUB_ENV"
      # Cargo.toml's rust-version.
      - uses: dtolnay/rust-toolchain@1.95.0
      - uses: mamba-org/setup-micromamba@v2
        with:
          environment-name: build
          create-args: ruby=3.4 cmake pip
      - name: Build the gems
        run: |
          PATH="$HOME/.cargo/bin:$PATH"
          rake package RUBIES=3.1,3.2,3.3,4.0
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: pkg/verify-*-${{ matrix.platform }}.gem
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        if: matrix.platform == 'x86_64-linux-gnu'
        with:
          name: source
          path: pkg/verify-*[0-9].gem
          if-no-files-found: error

  test:
    name: Run ${{ matrix.target.platform }} on Ruby ${{ matrix.ruby }}
    needs: build
    strategy:
      fail-fast: false
      matrix:
        ruby: ["3.1", "3.2", "3.3", "3.4", "4.0"]
        target:
          - { platform: x86_64-linux-gnu, runner: ubuntu-24.04 }
          - { platform: aarch64-linux-gnu, runner: ubuntu-24.04-arm }
          - { platform: arm64-darwin, runner: macos-15 }
          - { platform: x86_64-darwin, runner: macos-15-intel }
    runs-on: ${{ matrix.target.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: ruby/setup-ruby@v1
        with:
          ruby-version: ${{ matrix.ruby }}
      - uses: actions/download-artifact@v4
        with:
          name: ${{ matrix.target.platform }}
          path: pkg
      - name: Install the gem, and prove something that needs Z3
        shell: bash
        run: |
          gem install --local --no-document pkg/*.gem
          echo 'RTR.property("square", "(Integer)") { |number| number * number >= 0 }' >square.rb
          rtr --version
          rtr verify --strict square.rb

  draft:
    name: Draft the release
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: pkg
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --notes "See CHANGELOG.md." pkg/*.gem
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
