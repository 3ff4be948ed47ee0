# The stage of the tour for the oldest PowerShell 7. tests/Tour/Tour.Support.ps1 says what a stage defines.

$expectedShell = 'PowerShell 7.4.*, .NET 8.*, Unix'

function Open-Stage([Collections.IDictionary] $Link) { @{ Ports = $Link; HasLocks = $true } }

function Close-Stage([hashtable] $Stage) { }

function ConvertTo-StagePath([string] $Path) { $Path }

function Start-StageShell([hashtable] $Stage, [string] $Script, [string[]] $ArgumentList, [string] $LogPath) {
    $program = Get-RepositoryPath out/artifacts/bin/Fluidics.OldestShell/release/Fluidics.OldestShell

    # It must not find the modules of this shell, which are of a later version.
    $words = '-c', 'exec env "$@" >>"$0" 2>&1', $LogPath, '--default-signal', '--unset=PSModulePath'
    $words += 'POWERSHELL_TELEMETRY_OPTOUT=1', $program, '-NoProfile', '-NonInteractive', '-File', $Script
    Start-Peer sh ($words + $ArgumentList)
}
