<#
.SYNOPSIS
Runs the xunit tests of the core and the Pester tests of the cmdlets, and ends on their sum.
#>
param([switch] $Quick, [string] $Filter)

$root = Split-Path $PSScriptRoot
$results = Join-Path $root 'out/results'
if (Test-Path -LiteralPath $results) { Remove-Item -LiteralPath $results -Recurse }
$names = @($Filter -split ',' | ForEach-Object Trim)

$options = @()
if ($Quick) { $options += '-p:RunAnalyzers=false' }
if ($Filter) { $options += '--filter', ($names -replace '^', 'FullyQualifiedName~' -join '|') }
dotnet test "$root/tests/Fluidics.Tests" --configuration Release -tl:off --blame-hang-timeout 10min --blame-hang-dump-type none `
    --logger 'trx;LogFileName=core.trx' --results-directory $results @options
$coreFailed = $LASTEXITCODE -ne 0
if (-not (Test-Path -LiteralPath "$results/core.trx")) { throw 'The xunit tests did not run.' }

$core = ([xml](Get-Content -LiteralPath "$results/core.trx" -Raw)).TestRun.ResultSummary.Counters
$passed = [int]$core.passed
$failed = [Math]::Max([int]$core.executed - $passed, [int]$coreFailed)
$skipped = [int]$core.total - [int]$core.executed

$files = @(Get-ChildItem -LiteralPath "$root/tests/Cmdlets" -Recurse -Filter '*.Tests.ps1' | Where-Object {
        $path = $_.FullName.Substring("$root/tests/Cmdlets".Length)
        $names | Where-Object { $path -like "*$_*" }
    })
if (-not $Filter) { $files = @(Get-ChildItem -LiteralPath "$root/tests/Cmdlets" -Recurse -Filter '*.Tests.ps1') }
if ($files) {
    $packages = (dotnet nuget locals global-packages --list) -replace '^.*?: '
    Import-Module (Join-Path $packages 'pester/5.9.1/tools/Pester.psd1')
    Import-Module "$root/Fluidics.psd1", "$root/tests/Cmdlets/Support/TestSupport.psm1" -Global

    $configuration = New-PesterConfiguration
    $configuration.Run.Path = [string[]]($files.FullName | ForEach-Object { [WildcardPattern]::Escape($_) })
    $configuration.Run.PassThru = $true
    $ProgressPreference = 'SilentlyContinue'
    $run = Invoke-Pester -Configuration $configuration
    $run.Skipped | ForEach-Object { Write-Host "Skipped: $($_.ExpandedPath) $($_.ErrorRecord)" }
    $passed += $run.PassedCount
    $failed += $run.FailedCount + $run.FailedBlocksCount + $run.FailedContainersCount
    $skipped += $run.SkippedCount
}

Write-Host "$passed passed, $failed failed$(if ($skipped) { ", $skipped skipped" })"
exit [int]($failed -gt 0 -or $passed -eq 0)
