# The README's test command on each system. This workflow is untried: actionlint has checked it, but it has never run.
name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  DOTNET_CLI_TELEMETRY_OPTOUT: true

jobs:
  test:
    name: ${{ matrix.os }}, ${{ matrix.edition }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: windows-latest, edition: Core }
          - { os: windows-latest, edition: Desktop }
          - { os: ubuntu-latest, edition: Core }
          - { os: macos-latest, edition: Core }
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x

      - name: Test in PowerShell 7
        if: matrix.edition == 'Core'
        shell: bash
        run: dotnet tool exec PowerShell@7.6.10 --yes -- ./build.ps1 Test

      - name: Test in Windows PowerShell 5.1
        if: matrix.edition == 'Desktop'
        shell: powershell
        run: ./build.ps1 Test
