<#
.SYNOPSIS
Compiles both editions and lays out the whole module in out/Fluidics.
#>
param([switch] $Quick)

$root = Split-Path $PSScriptRoot
$module = Join-Path $root 'out/Fluidics'
$editions = [ordered]@{ Core = 'netstandard2.0'; Desktop = 'net472' }
$options = @()
if ($Quick) {
    $editions.Remove('Desktop')
    $options = '--framework', $editions.Core, '-p:RunAnalyzers=false'
}

Write-Host 'Building Fluidics...'
$log = dotnet build "$root/src/Fluidics" --configuration Release --verbosity quiet -nologo -tl:off @options
if ($LASTEXITCODE) {
    $log | Select-Object -Unique | Write-Host
    throw 'The module did not build.'
}

foreach ($edition in $editions.Keys) {
    $built = "$root/out/artifacts/bin/Fluidics/release_$($editions[$edition])"
    $libraries = Get-ChildItem -LiteralPath $built -Filter 'Fluidics*.dll'
    & "$PSScriptRoot/Support/Copy-Library.ps1" $libraries -Destination "$module/$edition" -Attic "$root/out/replaced"
}

& "$PSScriptRoot/Support/Write-Views.ps1" -Source "$root/src/Fluidics" -Path "$module/Fluidics.Format.ps1xml"
$types = @(Get-ChildItem -LiteralPath "$root/src/Fluidics" -Filter '*.Types.ps1xml')
$types | Copy-Item -Destination $module

$entries = @(
    "RootModule             = if (`$PSEdition -eq 'Core') { 'Core/Fluidics.dll' } else { 'Desktop/Fluidics.dll' }"
    "FormatsToProcess       = 'Fluidics.Format.ps1xml'"
    "TypesToProcess         = @($(($types | ForEach-Object { "'$($_.Name)'" }) -join ', '))"
)
Get-Content -LiteralPath "$root/Fluidics.psd1" |
    Where-Object { $_ -notmatch '^\s*#' } |
    ForEach-Object { if ($_ -match '^\s*RootModule') { $entries -replace '^', '    ' } else { $_ } } |
    Set-Content -LiteralPath "$module/Fluidics.psd1"

if (-not $Quick) { & "$PSScriptRoot/Support/Build-Help.ps1" -Destination $module }
