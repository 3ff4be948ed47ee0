# A bench for guests: a simulator of each family on a pseudo-terminal of this process, and a stage that has those as
# its serial ports. A stage is a script that defines these:
#
#   $expectedShell       A wildcard for the version, runtime and system of its shell.
#   Open-Stage           Takes the links of the pseudo-terminals by name. Gives Ports by those names, and HasLocks.
#   Close-Stage          Ends what Open-Stage has started.
#   Start-StageShell     Starts a script, as Start-Guest asks.
#   ConvertTo-StagePath  Gives a file of this machine as the shell names it.
param([Parameter(Mandatory)] [string] $Stage)

Import-Module "$PSScriptRoot/Guest.psm1"
. $Stage

function Open-Bench {
    $kinds = [ordered]@{
        center   = @{ Type = 'ControlCenter' }
        hub      = @{ Type = 'ValveHub' }
        selector = @{ Type = 'Mvp' }
        pool     = @{ Type = 'Ampv'; Speed = 5 }
        pump     = @{ Type = 'Xavitech' }
        terminal = @{ Type = 'Mvp'; Protocol = 'Terminal' }
        can      = @{ Type = 'Mvp'; Protocol = 'Can' }
    }
    $bench = @{ Simulators = @{}; Units = @{}; Guests = [Collections.Generic.List[object]]::new() }
    $links = [ordered]@{}
    foreach ($name in $kinds.Keys) {
        $options = $kinds[$name]
        $links[$name] = Join-Path $TestDrive "$name-$([guid]::NewGuid())"
        $bench.Simulators[$name] = Start-FluidSimulator @options -Transport Pty -LinkPath $links[$name]
        $bench.Units[$name] = $bench.Simulators[$name].Devices[0]
    }
    $bench.Stage = Open-Stage $links
    $bench
}

function Close-Bench([hashtable] $Bench) {
    if ($Bench) {
        $Bench.Guests | ForEach-Object { Stop-Guest $_ }
        Close-Stage $Bench.Stage
    }
    Reset-Fluidics
}

# Starts a guest that has the module, and $port, which holds each port under the name of its simulator.
function Add-Guest([hashtable] $Bench, [string] $Manifest = (Get-RepositoryPath Fluidics.psd1)) {
    $guest = Start-Guest { param($Script, $Argument, $Log) Start-StageShell $Bench.Stage $Script $Argument $Log }
    $Bench.Guests.Add($guest)
    Invoke-Guest $guest {
        Import-Module $args[0]
        $port = $args[1]

        # A busy machine must not look like a silent device.
        $PSDefaultParameterValues = @{ 'Connect-FluidDevice:Timeout' = '20s'; 'Find-FluidDevice:Timeout' = '20s' }
    } (ConvertTo-StagePath $Manifest), $Bench.Stage.Ports
    $guest
}

function Get-OpenValve([object] $Unit) { "$($Unit.OpenValves)" }

# Saves a sheet, and gives its path and one for its journal as a guest names them, and the journal's path here.
function Save-Run([string[]] $Row) {
    $stem = Join-Path $TestDrive ([guid]::NewGuid())
    Set-Content -LiteralPath "$stem.csv" (@('At,Device,Action,Value') + $Row)
    @{ Arguments = (ConvertTo-StagePath "$stem.csv"), (ConvertTo-StagePath "$stem.jsonl"); Journal = "$stem.jsonl" }
}

# Starts a run in a guest, and waits until it holds valve 1 open and the pump on. It would for an hour.
function Start-LongRun([hashtable] $Bench, [psobject] $Guest) {
    $run = Save-Run ',hub,On,1', ',pump,Start,', '1h,pump,Stop,'
    Invoke-Guest $Guest {
        $null = Connect-FluidDevice ValveHub $port.hub -Name hub
        $null = Connect-FluidDevice Xavitech $port.pump -Name pump
    }
    Send-Guest $Guest { Invoke-FluidProtocol $args[0] -JournalPath $args[1] } $run.Arguments
    Wait-Until { $Bench.Units.pump.IsPumping } -Seconds 120
    Get-OpenValve $Bench.Units.hub | Should -Be 1
    $run
}

function Assert-RunEndedSafe([hashtable] $Bench, [hashtable] $Run) {
    (Get-OpenValve $Bench.Units.hub), $Bench.Units.pump.IsPumping | Should -Be '', $false
    (Get-Content -LiteralPath $Run.Journal -Tail 3 | ConvertFrom-Json).event | Should -Be safe, safe, end
}

function Wait-GuestExit([psobject] $Guest) { Wait-Until { $Guest.Process.HasExited } -Seconds 120 }
