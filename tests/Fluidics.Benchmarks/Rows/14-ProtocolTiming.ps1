# Five runs of 1,000 rows that are 20 ms apart, with the journal on: when each write reaches the device, against its
# planned time. The responder listens without sleeping, as a device does. A responder that sleeps adds its own waking,
# which can take 3 ms on a virtual machine. Those figures are given too, beside a pyserial loop on the same schedule.

$count = Select-Size 1000 10
$interval = 20
$rows = foreach ($i in 0..($count - 1)) { [pscustomobject]@{ At = "$($interval * $i)ms"; Device = 'hub'; Action = ('On', 'Off')[$i % 2]; Value = '4' } }

function Measure-Lateness([psobject[]] $Write, [double] $Zero) {
    $late = 0..($count - 1) | ForEach-Object { $Write[$_].Heard - $Zero - $interval * $_ }
    $tenth = $count / 10
    $drift = (Get-Median $late[(-$tenth)..-1]) - (Get-Median $late[0..($tenth - 1)])
    [pscustomobject]@{ Median = Get-Median $late; Tail = Get-Percentile $late 95; Drift = [Math]::Abs($drift) }
}

function Measure-Protocol([switch] $Awake) {
    $hub = Start-Port ValveHub -Paced -Logged -Awake:$Awake | Connect-Unit ValveHub -More @{ Name = 'hub' }
    $journal = Join-Path ([IO.Path]::GetTempPath()) "fluidics-$([guid]::NewGuid()).jsonl"
    try { $results = @($rows | Invoke-FluidProtocol -JournalPath $journal -WarningAction Ignore) }
    finally { [IO.File]::Delete($journal) }

    $exchanges = (Receive-Log).Exchanges
    $hub | Disconnect-FluidDevice
    $writes = @($exchanges | Where-Object Text -Like '<VALVE!*')
    $readBacks = @($exchanges | Where-Object Text -Like '<VALVE[?]*')
    if ($writes.Count -ne $count -or $readBacks.Count -ne $count) { throw "$count rows took $($writes.Count) writes and $($readBacks.Count) reads." }

    # No row is confirmed before its valve is read back. That gives the earliest that the run can have begun, so no lateness is understated.
    Measure-Lateness $writes (Get-Percentile (0..($count - 1) | ForEach-Object { $readBacks[$_].Answered - $results[$_].Confirmed.TotalMilliseconds }) 100)
}

function Measure-Pyserial {
    $zero = Invoke-Peer schedule.py (Start-Port ValveHub -Paced -Logged), $count, $interval
    $log = Receive-Log
    Assert-Count $count pyserial $log
    Measure-Lateness $log.Exchanges $zero
}

$awake, $asleep, $pyserial = @(), @(), @()
foreach ($round in 1..(Select-Size 5 1)) {
    $awake += Measure-Protocol -Awake
    $asleep += Measure-Protocol
    $pyserial += Measure-Pyserial
}

New-Figure 'Lateness of rows 20 ms apart, median' (Get-Median $awake.Median) ms
New-Figure 'The same, 95th percentile' (Get-Median $awake.Tail) ms -AtMost 2
New-Figure 'That percentile in the worst run' (Get-Percentile $awake.Tail 100) ms -AtMost 2
New-Figure 'Drift over 1000 rows' (Get-Median $awake.Drift) ms -AtMost 0.5
New-Figure 'Sleeping responder, 95th percentile' (Get-Median $asleep.Tail) ms -Detail
New-Figure 'Sleeping responder, worst run' (Get-Percentile $asleep.Tail 100) ms -Detail
New-Figure 'The same for pyserial, worst run' (Get-Percentile $pyserial.Tail 100) ms -Detail
