$count = Select-Size 1000 10
$null = Start-Port ValveHub -Paced -Logged | Connect-Unit ValveHub -More @{ Name = 'hub' }
$rows = foreach ($i in 0..($count - 1)) { [pscustomobject]@{ At = "$(20 * $i)ms"; Device = 'hub'; Action = ('On', 'Off')[$i % 2]; Value = '4' } }

function Measure-Run {
    $journal = Join-Path ([IO.Path]::GetTempPath()) "fluidics-$([guid]::NewGuid()).jsonl"
    try { $results = @($rows | Invoke-FluidProtocol -JournalPath $journal -WarningAction Ignore) }
    finally { [IO.File]::Delete($journal) }

    $exchanges = (Receive-Log).Exchanges
    $writes = @($exchanges | Where-Object Text -Like '<VALVE!*')
    $readBacks = @($exchanges | Where-Object Text -Like '<VALVE[?]*')
    if ($writes.Count -ne $count -or $readBacks.Count -ne $count) { throw "$count rows took $($writes.Count) writes and $($readBacks.Count) reads." }

    # No row is confirmed before its valve is read back. That gives the earliest that the run can have begun, so no lateness is understated.
    $zero = Get-Percentile (0..($count - 1) | ForEach-Object { $readBacks[$_].Answered - $results[$_].Confirmed.TotalMilliseconds }) 100
    $late = 0..($count - 1) | ForEach-Object { $writes[$_].Heard - $zero - 20 * $_ }
    $tenth = $count / 10
    $drift = (Get-Median $late[(-$tenth)..-1]) - (Get-Median $late[0..($tenth - 1)])
    [pscustomobject]@{ Median = Get-Median $late; Tail = Get-Percentile $late 95; Drift = [Math]::Abs($drift) }
}

$runs = 1..(Select-Size 5 1) | ForEach-Object { Measure-Run }

New-Figure 'Lateness at the device, median' (Get-Median $runs.Median) ms
New-Figure 'The same, 95th percentile' (Get-Median $runs.Tail) ms -AtMost 2
New-Figure 'That percentile in the worst run' (Get-Percentile $runs.Tail 100) ms
New-Figure 'Drift, last tenth against first' (Get-Median $runs.Drift) ms -AtMost 0.5
