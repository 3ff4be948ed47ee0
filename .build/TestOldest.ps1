<#
.SYNOPSIS
On Linux, runs the tour on serial ports in the oldest PowerShell 7 that the module claims.
#>
$root = Split-Path $PSScriptRoot
$support = "$PSScriptRoot/Support"
if (-not $IsLinux) { throw 'This task runs on Linux.' }

& "$support/Build-Project.ps1" tests/Fluidics.OldestShell
$files = & "$support/Find-TestFile.ps1" tests/Tour
$outcome = & "$support/Invoke-TestFile.ps1" $files @{ Stage = "$root/tests/Fluidics.OldestShell/Stage.ps1" }
exit (& "$support/Write-TestSummary.ps1" $outcome)
