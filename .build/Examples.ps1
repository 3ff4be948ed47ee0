<#
.SYNOPSIS
Runs the PowerShell examples of the README and the docs against simulators, and shows their output.

.DESCRIPTION
docs/architecture.md says what an example can count on.

.PARAMETER Filter
The pages, by name or by path, with wildcards and commas: Set-MvpPosition,docs/guides/*
#>
param([string] $Filter = '*', [string] $ResultPath, [switch] $NoBuild)

$root = Split-Path $PSScriptRoot
if (-not $NoBuild) { & "$PSScriptRoot/Support/Build-Project.ps1" tests/Fluidics.Examples --no-dependencies }

Import-Module "$root/tests/Cmdlets/Support/TestSupport.psm1"
$shell, $arguments = Get-ShellCommand
$arguments = @($arguments | Where-Object { $_ }) + '-NoProfile', '-NonInteractive', '-File', "$root/tests/Cmdlets/Shipping/Support/Invoke-Example.ps1", "-Page:$Filter"
if ($ResultPath) { $arguments += '-ResultPath', $ResultPath }
& $shell @arguments
