# From SIGTERM of a shell that is in a run, to the stop's first frame at a paced Valve Hub. Each signal goes to a new
# shell, so the code of the stop has not been compiled yet. On the busy line the rows follow each other with no pause,
# and the time counts from the end of the exchange in flight.

function Measure-Signal([string] $Rows, [int] $Repeat) {
    $port = Start-Port ValveHub -Paced -Logged
    $shell = Start-Protocol $port $Rows -Options "-Repeat $Repeat"
    try {
        $null = Read-PeerLine $shell
        $drained = $shell.StandardOutput.ReadToEndAsync()
        Start-Sleep -Milliseconds (Get-Random -Minimum 400 -Maximum 600)
        $before = Send-Order @{ Terminate = $shell.Id }
        Wait-Until { $shell.HasExited -and $drained.IsCompleted }
    }
    finally { Stop-Peer $shell }

    $exchanges = @($before.Exchanges) + (Receive-Log).Exchanges
    $stop = $exchanges | Where-Object Text -Match '^<VALVS!:0+\n' | Select-Object -First 1
    if (-not $stop) { throw 'The shell ended without closing the valves.' }
    $inFlight = $exchanges | Where-Object Heard -LE $before.Time | Select-Object -Last 1
    $stop.Heard - [Math]::Max($before.Time, $inFlight.Answered)
}

$waiting, $busy = @(), @()
foreach ($round in 1..(Select-Size 11 1)) {
    $waiting += Measure-Signal '0s,hub,On,4;1h,hub,Off,4' -Repeat 1
    $busy += Measure-Signal '+0s,hub,On,4;+0s,hub,On,5' -Repeat 1000000
}

New-Figure 'To the stop frame, in a wait' (Get-Median $waiting) ms -AtMost 50 -Detail
New-Figure 'From SIGTERM to the stop frame, at worst' (Get-Percentile $waiting 100) ms -AtMost 50
New-Figure 'On a busy line, less the exchange' (Get-Median $busy) ms -AtMost 50 -Detail
New-Figure 'The same on a busy line, less one exchange' (Get-Percentile $busy 100) ms -AtMost 50
