# Stop-FluidDevice on one AMPV, while four threads keep four other valves on its paced bus busy.

$port = Start-Port Ampv -Address (11..15) -Paced -Logged
$target, $others = 11..15 | ForEach-Object { $port | Connect-Unit Ampv -More @{ Address = $_ } }
$runs = $others | ForEach-Object { Start-Runspace { param($Valve) while ($true) { $null = Get-AmpvStatus $Valve } } $_ }
try {
    $stops = foreach ($stop in 0..(Select-Size 21 1)) {
        Start-Sleep -Milliseconds (100 + 3 * $stop)
        $null = Receive-Log
        $called = Get-Now
        Stop-FluidDevice $target
        $exchanges = (Receive-Log).Exchanges
        $first = $exchanges | Where-Object Hex -Like '0B*' | Select-Object -First 1
        if (-not $first) { throw 'The stop sent nothing.' }
        $ahead = @($exchanges | Where-Object { $_.Heard -gt $called -and $_.Heard -lt $first.Heard })
        if ($stop) { [pscustomobject]@{ Ahead = $ahead.Count; Wait = $first.Heard - $called } }
    }
}
finally { $runs.Shell | ForEach-Object Dispose }

New-Figure 'From a stop on a busy bus to its first frame' (Get-Median $stops.Wait) ms
New-Figure 'Other exchanges begun meanwhile, median' (Get-Median $stops.Ahead) -AtMost 0
New-Figure 'The same, at worst' (Get-Percentile $stops.Ahead 100) -Detail
