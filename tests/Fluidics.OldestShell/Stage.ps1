# The stage of the tour for the oldest PowerShell 7. tests/Tour/Tour.Support.ps1 says what a stage defines.

$expectedShell = 'PowerShell 7.4.*, .NET 8.*, Unix'

function Open-Stage([Collections.IDictionary] $Link) { @{ Ports = $Link; HasLocks = $true } }

function Close-Stage([hashtable] $Stage) { }

function ConvertTo-StagePath([string] $Path) { $Path }

function Start-StageShell([hashtable] $Stage, [string] $Script, [string[]] $ArgumentList, [string] $LogPath) {
    $folder = Get-RepositoryPath out/artifacts/bin/Fluidics.OldestShell/release

    # It must find its own built-in modules, and not those of this shell.
    $variables = "PSModulePath=$folder/runtimes/unix/lib/net8.0/Modules", 'POWERSHELL_TELEMETRY_OPTOUT=1'
    $command = "$folder/Fluidics.OldestShell", '-NoProfile', '-NonInteractive', '-File', $Script
    Start-Peer sh ('-c', 'exec env --default-signal "$@" >>"$0" 2>&1', $LogPath + $variables + $command + $ArgumentList)
}
