<#
.SYNOPSIS
The Pester files under a folder, named from the root, whose path holds one of the comma-separated parts of a filter.
#>
param([Parameter(Mandatory)] [string] $Folder, [string] $Filter)

$top = Get-Item -LiteralPath (Join-Path (Split-Path (Split-Path $PSScriptRoot)) $Folder)
$parts = @($Filter.Replace('\', '/') -split ',' | ForEach-Object Trim)
Get-ChildItem -LiteralPath $top.FullName -Recurse -Filter '*.Tests.ps1' | ForEach-Object FullName | Where-Object {
    $path = $_.Substring($top.FullName.Length).Replace('\', '/')
    @($parts | Where-Object { $path -like "*$_*" }).Count
}
