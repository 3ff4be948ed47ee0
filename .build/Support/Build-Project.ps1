<#
.SYNOPSIS
Builds a project, named from the root, and says nothing unless that fails. Further arguments go to dotnet build.
#>
param([string] $Project)

$path = Join-Path (Split-Path (Split-Path $PSScriptRoot)) $Project
$log = dotnet build $path --configuration Release --verbosity quiet -nologo -tl:off @args
if ($LASTEXITCODE) { throw "$Project did not build.`n$($log -join "`n")" }
