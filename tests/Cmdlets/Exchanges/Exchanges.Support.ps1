# The benches and situations that docs/exchanges.md names, and how the exchanges of a call are counted on them.
$benches = @{
    'Valve Hub' = @{ Type = 'ValveHub' }
    'Routed hub' = @{ Type = 'ControlCenter' }
    'Control Center' = @{ Type = 'ControlCenter' }
    'MVP/4' = @{ Type = 'Mvp'; Protocol = 'Standard' }
    'MVP/4 in Terminal' = @{ Type = 'Mvp'; Protocol = 'Terminal' }
    'MVP/4 on CAN' = @{ Type = 'Mvp'; Protocol = 'Can' }
    'AMPV' = @{ Type = 'Ampv' }
    'Pump' = @{ Type = 'Xavitech' }
}
$sheetRows = @{
    ValveHub = 'Off', '1'
    ControlCenter = 'Off', '1'
    Mvp = 'Position', '3'
    Ampv = 'Mode', 'Filtration'
    Xavitech = 'Stop', ''
}
$steps = @(
    New-SequencerStep -SerialNumber 48V200 -Command PRESS -Argument 100
    New-SequencerStep -Wait 3s
    New-SequencerStep -SerialNumber 48V200 -Command PRESS -Argument 0
)

# Each is brought about before the first call, and again before the second.
$situations = @{
    '' = { }
    'when not connected' = { Disconnect-FluidDevice }
    'when exported' = { Export-FluidRig $rig -Force }
    'when exported and not connected' = { Export-FluidRig $rig -Force; Disconnect-FluidDevice }
    'when plumbed' = { }
    'when valve 1 is on' = { Set-ValveHubState -Valve 1 -State On }
    'when the pressure is slow' = { $simulator.Devices[0].GetModule('48V200').SettleTime = [timespan] '0:0:1' }
    'when a program is stored' = { Set-SequencerProgram -Step $steps -Force }
    'when a program runs' = { Set-SequencerProgram -Step $steps -Force; Start-Sequencer }
    'when a valve type is wanted' = { Set-MvpConfiguration -ValveType EightWay }
    'when at rest' = { Wait-Mvp }
    'when the valve is turning' = { Set-MvpPosition -Position 5 -NoWait }
    'when commands are buffered' = { Invoke-MvpCommand -Command I2M500I5 }
    'when slot 1 holds a move' = { Save-MvpProgram -Slot 1 -Command I2 }
    'when in Filtration' = { Set-AmpvMode -Mode Filtration }
    'when closed' = { Set-AmpvMode -Mode Closed }
    'when the pump is automatic' = { Set-AmpvPump -State Automatic }
    'when set as from the factory' = { Set-AmpvAddress -NewAddress 11; Set-AmpvCommunication -BaudRate 9600 }
    'when both settings were made' = { Set-XavitechPump -StrokeDelay 500 -MaxCurrent 100 }
}

# Makes a call twice on a new bench. Gives for each how many requests the simulator got, and the sizes of its polls.
function Measure-Call([string] $Command, [string] $Situation, [string] $Bench, [switch] $FindPolls) {
    if (-not $situations.ContainsKey($Situation)) { throw "No test sets this up: $Situation" }
    $connection = $benches[$Bench].Clone()
    $type, $device = $connection.Type, 'unit'
    $rig = Join-Path $TestDrive "$([guid]::NewGuid()).psd1"
    $action, $value = $sheetRows[$type]
    $sheet = [pscustomobject]@{ Device = $device; Action = $action; Value = $value }

    if ($Situation -eq 'when plumbed') {
        $plumbed = Get-RepositoryPath tests/Cmdlets/Shipping/Samples/plumbed.psd1
        $null = Connect-FluidRig $plumbed -Simulate -VirtualTime
        $device = (Get-FluidDevice -Type $type).Name
        $simulator = Get-FluidSimulator $device
    }
    else {
        $simulator = Start-FluidSimulator @connection -VirtualTime
        $port = $connection.Port = $simulator.Port
        if ($Bench -eq 'Routed hub') {
            $connection = @{ Type = 'ValveHub'; Via = Connect-FluidDevice @connection; SerialNumber = 'V00001' }
        }
        $connection.Name = $device
    }

    $PSDefaultParameterValues = @{
        '*:Device' = $device
        '*:Confirm' = $false
        '*:WarningAction' = 'Ignore'
        '*:ErrorAction' = 'Stop'
    }
    foreach ($call in 'first', 'second') {
        if ($device -notin (Get-FluidDevice *).Name) {
            $null = Connect-FluidDevice @connection
            if ($type -eq 'Mvp') { Initialize-Mvp }
        }
        $null = & $situations[$Situation]

        # A poll of a moment ago would spare the MVP/4 another.
        $simulator.Advance([timespan]::FromMilliseconds(200))
        $since = if ($FindPolls) { (Get-FluidTrace -Last 1).Time }
        $before = $simulator.RequestCount
        $null = & ([scriptblock]::Create($Command)) 6> $null
        [pscustomobject]@{
            Requests = $simulator.RequestCount - $before
            Polls = @(if ($FindPolls) { Find-Poll @(Get-FluidTrace | Where-Object Time -GT $since) })
        }
    }
}

# The size of each repeated poll in a trace: after a reply and a pause, the same few requests are sent again.
function Find-Poll([object[]] $Trace) {
    $requests, $pauses, $last = [Collections.Generic.List[string]]::new(), @(), $null
    foreach ($entry in $Trace) {
        if ($entry.Direction -eq 'Sent') {
            if ($last.Direction -eq 'Received' -and ($entry.Time - $last.Time).TotalMilliseconds -ge 40) {
                $pauses += $requests.Count
            }

            # The MVP/4's Standard frames differ by their sequence number and their checksum.
            $requests.Add(($entry.Bytes.ToString() -replace '^02 31 3. (.* 03) ..$', '$1'))
        }
        $last = $entry
    }

    foreach ($at in $pauses) {
        foreach ($size in 1..6) {
            if ($size -gt $at -or $at + $size -gt $requests.Count) { break }
            if ("$($requests.GetRange($at - $size, $size))" -eq "$($requests.GetRange($at, $size))") { $size; break }
        }
    }
}
