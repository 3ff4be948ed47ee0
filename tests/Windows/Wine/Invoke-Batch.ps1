<#
.SYNOPSIS
Under Wine, runs the Pester files that a folder's files.txt lists, and leaves outcome.xml there.
#>
param([Parameter(Mandatory)] [string] $Folder, [Parameter(Mandatory)] [string] $PesterPath)

$ErrorActionPreference = 'Stop'
if (-not $IsWindows) { throw 'This is not the PowerShell for Windows.' }
$PSStyle.OutputRendering = 'PlainText'

$files = Get-Content -LiteralPath "$Folder/files.txt"
& "$PSScriptRoot/../../../.build/Support/Invoke-TestFile.ps1" $files -PesterPath $PesterPath |
    Export-Clixml -LiteralPath "$Folder/outcome.xml"
