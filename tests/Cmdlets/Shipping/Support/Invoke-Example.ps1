<#
.SYNOPSIS
Runs the examples of the docs against simulators. It takes over the process, so start it in a shell of its own.
#>
param(
    # Pages, by name or path, with wildcards and commas.
    [string] $Page = '*',
    # A file for the results, as JSON. Without it, each example's output is shown.
    [string] $ResultPath
)
$ErrorActionPreference = 'Stop'
$root = (Resolve-Path -LiteralPath "$PSScriptRoot/../../../..").ProviderPath
$sessions = & "$PSScriptRoot/Get-Fence.ps1" -Page $Page.Split(',') | Group-Object Session
if (-not $sessions) { throw "No page that matches '$Page' has an example." }

Import-Module "$root/Fluidics.psd1", "$PSScriptRoot/Lab.psm1" -Global
Add-Type -LiteralPath "$root/out/artifacts/bin/Fluidics.Examples/release/Fluidics.Examples.dll"
$env:PATH = ''
$standIns = "$PSScriptRoot/StandIns.ps1"
$sandbox = New-Item -ItemType Directory (Join-Path ([IO.Path]::GetTempPath()) "fluidics-examples-$PID")
[Fluidics.Examples.Bench]::Install("$sandbox/runs")

function Invoke-Fence($Fence, [psmoduleinfo] $Scope) {
    $result = [ordered]@{ Name = $Fence.Name; Error = $null; Output = ''; Tables = @() }
    $watch = [Fluidics.Examples.Bench]::Watch($Fence.Name, [timespan]::FromMinutes(2))
    try {
        # As a file, so that an exit ends only the example.
        Set-Content -LiteralPath example.ps1 $Fence.Code
        Initialize-Lab $Fence.Code
        $output = @(. $Scope { . ./example.ps1 } *>&1)
        $result.Output = $output | Out-String -Width 80
        $result.Tables = @($output | Where-Object { $null -ne $_ -and $_.GetType().FullName -like 'Fluidics.*' -and $_ -isnot [enum] } |
            Group-Object { $_.PSObject.TypeNames -like 'Fluidics.*' | Select-Object -Last 1 } |
            ForEach-Object { @{ Type = $_.Name; Narrow = $_.Group | Out-String -Width 80; Wide = $_.Group | Out-String -Width 400 } })
    }
    catch { $result.Error = "$_ [$($_.FullyQualifiedErrorId)] at: $("$($_.InvocationInfo.Line)".Trim())" }
    finally { $watch.Dispose() }
    [pscustomobject] $result
}

try {
    $results = foreach ($session in $sessions) {
        Set-Location -LiteralPath $sandbox.CreateSubdirectory([guid]::NewGuid()).FullName
        Get-ChildItem -LiteralPath "$PSScriptRoot/../Samples" | Copy-Item -Destination .
        Reset-Lab
        $scope = [psmoduleinfo]::new($true)
        . $scope {
            . $args[0]
            $ErrorActionPreference, $ProgressPreference = 'Stop', 'SilentlyContinue'
            $PSDefaultParameterValues = @{ '*:Confirm' = $false; 'Watch-FluidDevice:Count' = 3 }
        } $standIns

        foreach ($fence in $session.Group) {
            if ($fence.SaveAs) {
                Set-Content -LiteralPath $fence.SaveAs $fence.Code -NoNewline
                continue
            }
            $result = Invoke-Fence $fence $scope
            if (-not $ResultPath) {
                Write-Host $result.Name -ForegroundColor Cyan
                if ($result.Error) { Write-Host "FAILED $($result.Error)" -ForegroundColor Red } else { Write-Host $result.Output.TrimEnd() }
            }
            $result
        }
    }
}
finally {
    Set-Location -LiteralPath $root
    Reset-Lab
    Remove-Item -LiteralPath $sandbox -Recurse -Force
}

if ($ResultPath) { ConvertTo-Json @($results) -Depth 4 | Set-Content -LiteralPath $ResultPath; return }
$failed = @($results | Where-Object Error)
$failed | ForEach-Object { Write-Host "$($_.Name): $($_.Error)" -ForegroundColor Red }
Write-Host "$(@($results).Count - $failed.Count) examples ran, $($failed.Count) failed"
exit [int] [bool] $failed
