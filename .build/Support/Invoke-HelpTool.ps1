<#
.SYNOPSIS
Runs the help tool with the arguments given, after building it if its source is newer.
#>
$ErrorActionPreference = 'Stop'
$root = Split-Path (Split-Path $PSScriptRoot)
$source = Join-Path $root '.build/HelpTool'
$tool = Join-Path $root 'out/artifacts/bin/Fluidics.HelpTool/release/Fluidics.HelpTool.dll'

$built = [IO.File]::GetLastWriteTimeUtc($tool)
if (Get-ChildItem -LiteralPath $source -Filter *.cs* | Where-Object LastWriteTimeUtc -GT $built) {
    $log = dotnet build $source --configuration Release --verbosity quiet -nologo
    if ($LASTEXITCODE) { throw "The help tool did not build.`n$($log -join "`n")" }
}

dotnet $tool @args
if ($LASTEXITCODE) { throw "The help tool could not $($args[0]) the pages." }
