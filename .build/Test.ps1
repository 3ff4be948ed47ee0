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

$report = ([xml](Get-Content -LiteralPath "$results/core.trx" -Raw)).TestRun
$core = $report.ResultSummary.Counters
$outcomes = @([pscustomobject]@{
        Passed  = [int]$core.passed
        Failed  = [Math]::Max([int]$core.executed - [int]$core.passed, [int]$coreFailed)
        Skipped = @($report.Results.UnitTestResult | Where-Object outcome -EQ NotExecuted | ForEach-Object {
                [pscustomobject]@{ Name = $_.testName; Reason = $_.Output.ErrorInfo.Message }
            })
    })

$files = @(& "$PSScriptRoot/Support/Find-TestFile.ps1" tests/Cmdlets $Filter)
if ($files) { $outcomes += & "$PSScriptRoot/Support/Invoke-TestFile.ps1" $files }
exit (& "$PSScriptRoot/Support/Write-TestSummary.ps1" $outcomes)
