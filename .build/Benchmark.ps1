<#
.SYNOPSIS
Measures the cmdlets beside their peers, on pseudo-terminals. docs/performance.md gives the method.

.PARAMETER Filter
Part of a row's name, such as HubPaced; commas part several.

.PARAMETER Brief
Runs each row just long enough to show that it works. Its times mean nothing.

.PARAMETER Record
Writes the main figures of a whole run, and the machine, into docs/performance.md.

.EXAMPLE
./build.ps1 Benchmark -Filter Hub,Import
#>
param([string] $Filter = '*', [switch] $Brief, [switch] $Record)

$root = Split-Path $PSScriptRoot
if ($Record -and ($Brief -or $Filter -ne '*')) { throw '-Record needs a whole run. Leave out -Brief and -Filter.' }

$processor = if (Test-Path /proc/cpuinfo) { @(Select-String -Path /proc/cpuinfo -Pattern '^model name') | Select-Object -First 1 | ForEach-Object { $_.Line -replace '^.*: ', ' of ' } }
$machine = "$([Environment]::ProcessorCount) cores$processor, $([Runtime.InteropServices.RuntimeInformation]::OSDescription), PowerShell $($PSVersionTable.PSVersion)"
Write-Host $machine

$last = $null
$figures = & "$root/tests/Fluidics.Benchmarks/Run.ps1" -Row ($Filter.Trim() -split '[,\s]+') -Brief:$Brief | ForEach-Object {
    if ($_.Row -ne $last) { Write-Host "`n$(($last = $_.Row))" }
    $verdict = if ($_.Target -and -not $Brief) { "$($_.Target)$(if (-not $_.Holds) { ': MISSED' })" }
    Write-Host ('  {0,-52}{1,8} {2,-6}{3}' -f $_.Figure, $_.Value, $_.Unit, $verdict).TrimEnd()
    $_
}

if (-not $Brief) {
    $figures | Export-Csv -LiteralPath "$root/out/benchmark.csv" -NoTypeInformation
    $targets = @($figures | Where-Object Target)
    Write-Host "`n$(@($targets | Where-Object Holds).Count) of $($targets.Count) targets hold. The figures are in out/benchmark.csv."
}

if ($Record) { & "$PSScriptRoot/Support/Write-Figures.ps1" $figures -Machine $machine -Path "$root/docs/performance.md" }
exit 0
