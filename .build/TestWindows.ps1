<#
.SYNOPSIS
On Linux, runs the Pester tests and a tour on COM ports in PowerShell 7 for Windows, under Wine.

.DESCRIPTION
docs/testing.md says what it needs, and what it cannot show.

.PARAMETER Filter
Part of the name of a Pester file in tests/Cmdlets, tests/Tour or tests/Windows; commas part several.
#>
param([switch] $Quick, [string] $Filter)

$root = Split-Path $PSScriptRoot
$support = "$PSScriptRoot/Support"
& "$root/tests/Windows/Wine/Install-Wine.ps1"
Import-Module "$root/tests/Windows/Wine/Wine.psm1", "$root/tests/Windows/Wine/Batch.psm1" -Global

# Wine has no SDK, so what its tests would build for themselves is built here.
$inWine = @(& "$support/Find-TestFile.ps1" tests/Cmdlets $Filter | Sort-Object)
if ($inWine -like '*/Examples.Tests.ps1') { & "$support/Build-Project.ps1" tests/Fluidics.Examples --no-dependencies }
if ($Quick -and $inWine -like '*/Help.Tests.ps1') { & "$support/Build-Help.ps1" -Destination "$root/out/Fluidics" }

# These run in this shell, which has the devices, and send their commands to a shell under Wine.
$fromHere = @('tests/Tour', 'tests/Windows' | ForEach-Object { & "$support/Find-TestFile.ps1" $_ $Filter })

$outcomes = @()
$batches = @()
try {
    foreach ($half in 0, 1) {
        $files = for ($i = $half; $i -lt $inWine.Count; $i += 2) { $inWine[$i] }
        if ($files) { $batches += Start-WineBatch $files }
    }
    if ($batches) { Write-Host "Running $($inWine.Count) files under Wine..." }
    $outcomes += @($batches | ForEach-Object { Receive-WineBatch $_ })
}
finally { $batches | ForEach-Object { Remove-WineMachine $_.Machine } }

if ($fromHere) {
    $outcomes += & "$support/Invoke-TestFile.ps1" $fromHere @{ Stage = "$root/tests/Windows/Stage.ps1" }
}
exit (& "$support/Write-TestSummary.ps1" $outcomes)
