<#
.SYNOPSIS
Creates or refreshes the pages in docs/cmdlets from the compiled cmdlets, keeping their prose.

.DESCRIPTION
Front matter, syntax, the yaml fences (but for DefaultValue) and the input and output types with
their properties are rewritten. Where prose is missing, a page gets the text of
.build/HelpTool/SharedParameters.md, or else a {{ placeholder }}, which the tests refuse.

.PARAMETER Filter
The cmdlets, with wildcards and commas. Other pages are left alone.
#>
param([string] $Filter = '*')

$root = Split-Path $PSScriptRoot

# The comma keeps the wildcard from being expanded to file names on Linux and macOS.
& "$PSScriptRoot/Support/Invoke-HelpTool.ps1" refresh "$root/out/Fluidics/Core/Fluidics.dll" "$root/docs/cmdlets" "$Filter,"
& "$PSScriptRoot/Support/Build-Help.ps1" -Destination "$root/out/Fluidics"

Get-ChildItem -LiteralPath "$root/docs/cmdlets" |
    Where-Object { $page = $_; $Filter.Split(',') | Where-Object { $page.BaseName -like $_.Trim() } } |
    Select-String '{{' -SimpleMatch |
    ForEach-Object { Write-Warning "$($_.Filename):$($_.LineNumber) needs prose: $($_.Line)" }
