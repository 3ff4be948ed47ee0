<#
.SYNOPSIS
Runs the two seeded soaks on all five simulated families, and checks each result against the true state.

.DESCRIPTION
One soak runs single operations over faulty lines. The other cuts runs and changes short on several threads.
Give -Operations or -Endings to run only that one.

.PARAMETER Filter
Part of a station's name, such as Terminal. It runs only the operations. A station gives the same results alone as among the others.

.EXAMPLE
./build.ps1 Soak -Operations 100000 -Seed 7 -Filter AMPV

.EXAMPLE
./build.ps1 Soak -Endings 10000
#>
param(
    [ValidateRange(10, 2000000000)] [int] $Operations = 1000000,
    [ValidateRange(10, 2000000000)] [int] $Endings = 10000,
    [int] $Seed = 1,
    [string] $Filter
)

function Invoke-Soak([string[]] $Argument) {
    dotnet run --project "$(Split-Path $PSScriptRoot)/tests/Fluidics.Soak" --configuration Release -- @Argument
    if ($LASTEXITCODE) { exit $LASTEXITCODE }
}

$wantsOperations = $Filter -or $PSBoundParameters.ContainsKey('Operations')
$wantsEndings = $PSBoundParameters.ContainsKey('Endings')
if ($wantsOperations -or -not $wantsEndings) { Invoke-Soak (@('operations', $Operations, $Seed) + @($Filter | Where-Object { $_ })) }
if ($wantsEndings -or -not $wantsOperations) { Invoke-Soak 'endings', $Endings, $Seed }
exit 0
