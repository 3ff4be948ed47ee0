<#
.SYNOPSIS
Runs seeded operations on all five simulated families over faulty lines, and checks each against the true state.

.PARAMETER Filter
Part of a station's name, such as Terminal. A station gives the same results alone as among the others.

.EXAMPLE
./build.ps1 Soak -Operations 100000 -Seed 7 -Filter AMPV
#>
param(
    [ValidateRange(10, 2000000000)] [int] $Operations = 1000000,
    [int] $Seed = 1,
    [string] $Filter
)

$arguments = @($Operations, $Seed)
if ($Filter) { $arguments += $Filter }
dotnet run --project "$(Split-Path $PSScriptRoot)/tests/Fluidics.Soak" --configuration Release -- @arguments
exit $LASTEXITCODE
