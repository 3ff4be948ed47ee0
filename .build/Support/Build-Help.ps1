<#
.SYNOPSIS
Turns docs/cmdlets and docs/about into the files that Get-Help reads, in a module folder's en-US.
#>
param([Parameter(Mandatory)] [string] $Destination)

$docs = Join-Path (Split-Path (Split-Path $PSScriptRoot)) 'docs'
$folder = Join-Path $ExecutionContext.SessionState.Path.GetUnresolvedProviderPathFromPSPath($Destination) 'en-US'
if (Test-Path -LiteralPath $folder) { Remove-Item -LiteralPath $folder -Recurse }
& "$PSScriptRoot/Invoke-HelpTool.ps1" compile $docs $folder
