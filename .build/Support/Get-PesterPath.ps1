<#
.SYNOPSIS
The manifest of Pester, which comes with the packages of the xunit project.
#>
$packages = (dotnet nuget locals global-packages --list) -replace '^.*?: '
$path = Join-Path $packages 'pester/5.9.1/tools/Pester.psd1'
if (-not (Test-Path -LiteralPath $path)) {
    $log = dotnet restore (Join-Path (Split-Path (Split-Path $PSScriptRoot)) 'tests/Fluidics.Tests')
    if ($LASTEXITCODE) { throw "Pester could not be fetched.`n$($log -join "`n")" }
}
$path
