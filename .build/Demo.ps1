<#
.SYNOPSIS
A short tour of the five simulated devices. Each script in .build/demo is a stop on it.
#>
param([string] $Filter)

Import-Module "$(Split-Path $PSScriptRoot)/Fluidics.psd1"

function Write-Title([string] $Text) {
    Write-Host "`n== $Text ==`n" -ForegroundColor Cyan
}

# Shows a command as if it had been typed, then its output.
function Show([scriptblock] $Command) {
    $lines = $Command.ToString().Trim() -split '\r?\n' -replace '^    '
    Write-Host "PS> $($lines -join "`n    ")" -ForegroundColor Yellow
    $text = (& $Command | Out-String -Width 80).Trim("`r", "`n")
    if ($text) { Write-Host "$text`n" }
}

try {
    Get-ChildItem -LiteralPath "$PSScriptRoot/demo" -Filter "*$Filter*.ps1" | Sort-Object Name | ForEach-Object { . $_.FullName }
}
finally {
    Get-FluidDevice | Disconnect-FluidDevice
}
