<#
.SYNOPSIS
Runs rows of the benchmark on the module as it was last built, and gives their figures as objects.

.DESCRIPTION
Each row is a script in Rows. It throws when the work takes another number of exchanges than it should.
#>
param([string[]] $Row = '*', [switch] $Brief)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$root = Split-Path (Split-Path $PSScriptRoot)
$all = Get-ChildItem -LiteralPath "$PSScriptRoot/Rows" | Sort-Object Name | Select-Object FullName, @{ Name = 'Name'; Expression = { $_.BaseName -replace '^\d+-' } }
$chosen = @($all | Where-Object { $name = $_.Name; $Row | Where-Object { $name -like "*$_*" } })
if (-not $chosen) { throw "No row is called $($Row -join ' or '). The rows are $($all.Name -join ', ')." }
if ([Environment]::OSVersion.Platform -eq 'Win32NT') { throw 'The benchmark needs pseudo-terminals, which Windows lacks. Run it on Linux.' }

& "$root/.build/Support/Build-Project.ps1" tests/Fluidics.Benchmarks '-p:RunAnalyzers=false'

Import-Module "$root/Fluidics.psd1", "$root/tests/Cmdlets/Support/TestSupport.psm1"
. "$PSScriptRoot/Support.ps1"
$Responder = Start-Peer dotnet "$root/out/artifacts/bin/Fluidics.Benchmarks/release/Fluidics.Benchmarks.dll"
try {
    foreach ($script in $chosen) {
        $RowName = $script.Name
        try { & $script.FullName } finally { Reset-Fluidics }
    }
}
finally { Stop-Peer $Responder }
