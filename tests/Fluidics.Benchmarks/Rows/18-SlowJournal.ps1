# A run whose journal takes a second for each write and each flush. Four valves are opened, and closed 100 ms apart.
# Each closing write is timed at the device. An opening row does wait for its record: the last figure shows what that
# costs while another valve is open.

# The exchanges of a run in another shell. With -Slow, strace holds up each write and flush of its journal for a second.
function Invoke-Journaled([string] $Rows, [int] $Repeat = 1, [switch] $Slow) {
    $port = Start-Port ValveHub -Paced -Logged
    $journal = Join-Path ([IO.Path]::GetTempPath()) "fluidics-$([guid]::NewGuid()).jsonl"
    $calls = 'pwrite64,fsync'
    $strace = 'strace', '--follow-forks', '--seccomp-bpf', '--output=/dev/null', "--trace-path=$journal", "--trace=$calls", "--inject=${calls}:delay_enter=1s"
    $shell = Start-Protocol $port $Rows -Options "-Repeat $Repeat -JournalPath '$journal'" -Under $(if ($Slow) { $strace })
    try {
        $drained = $shell.StandardOutput.ReadToEndAsync()
        Wait-Until { $shell.HasExited -and $drained.IsCompleted }
    }
    finally {
        Stop-Peer $shell
        [IO.File]::Delete($journal)
    }
    (Receive-Log).Exchanges
}

# Each row counts from the end of the one above, whose last exchange is the one before its write.
function Measure-Closing([switch] $Slow) {
    $passes = Select-Size 10 2
    $rows = @('+0s,hub,On,1 2 3 4') + (1..4 | ForEach-Object { "+100ms,hub,Off,$_" })
    $exchanges = Invoke-Journaled ($rows -join ';') $passes -Slow:$Slow
    $gaps = 1..($exchanges.Count - 1) | ForEach-Object { [pscustomobject]@{ Text = $exchanges[$_].Text; Time = $exchanges[$_].Heard - $exchanges[$_ - 1].Answered } }
    $late = @($gaps | Where-Object Text -Match '^<VALVE!:\d+:0+\n' | ForEach-Object { $_.Time - 100 })
    if ($late.Count -ne 4 * $passes) { throw "$(4 * $passes) closing rows took $($late.Count) writes." }
    [pscustomobject]@{ Median = Get-Median $late; Worst = Get-Percentile $late 100; LongestGap = Get-Percentile $gaps.Time 100 }
}

$slow, $sound = (Measure-Closing -Slow), (Measure-Closing)
if ($slow.LongestGap -lt 900) { throw 'No opening row waited for its record, so strace has not slowed the journal.' }

# The second row opens a valve, and so waits for its record while the first valve is open. That ends the run.
$exchanges = Invoke-Journaled '+0s,hub,On,1;+100ms,hub,On,2;+100ms,hub,Off,1 2' -Slow
$opened = $exchanges | Where-Object Text -Like '<VALVE!*' | Select-Object -First 1
$stop = $exchanges | Where-Object Text -Match '^<VALVS!:0+\n' | Select-Object -First 1
if (-not $stop) { throw 'The run whose row could not be recorded did not close the valves.' }

New-Figure 'Lateness of closing rows on a 1 s disk, median' $slow.Median ms -AtMost 2
New-Figure 'The same, at worst' $slow.Worst ms -AtMost 20
New-Figure 'On a sound disk, median' $sound.Median ms -Detail
New-Figure 'On a sound disk, at worst' $sound.Worst ms -Detail
New-Figure 'Longest wait of an opening row' $slow.LongestGap ms -Detail
New-Figure 'Overrun of a valve behind an opening row' ($stop.Heard - $opened.Heard - 200) ms -AtMost 50
