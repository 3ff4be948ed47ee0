<#
.SYNOPSIS
Runs Pester files in this shell. It gives how many tests passed and failed, and each skipped one with its reason.

.PARAMETER Data
The arguments of files that have parameters.
#>
param(
    [Parameter(Mandatory)] [string[]] $Path,
    [hashtable] $Data = @{},
    [string] $PesterPath = (& "$PSScriptRoot/Get-PesterPath.ps1")
)

$root = Split-Path (Split-Path $PSScriptRoot)
Import-Module $PesterPath
Import-Module "$root/Fluidics.psd1", "$root/tests/Cmdlets/Support/TestSupport.psm1" -Global

$configuration = New-PesterConfiguration
$configuration.Run.Container = @($Path | ForEach-Object {
        New-PesterContainer -Path ([WildcardPattern]::Escape($_)) -Data $Data
    })
$configuration.Run.PassThru = $true
$configuration.TestRegistry.Enabled = $false
$ProgressPreference = 'SilentlyContinue'
$run = Invoke-Pester -Configuration $configuration

[pscustomobject]@{
    Passed  = $run.PassedCount
    Failed  = $run.FailedCount + $run.FailedBlocksCount + $run.FailedContainersCount
    Skipped = @($run.Skipped | ForEach-Object {
            $reason = "$($_.ErrorRecord)" -replace '^is skipped(, because )?'
            [pscustomobject]@{ Name = $_.ExpandedPath; Reason = $reason }
        })
}
