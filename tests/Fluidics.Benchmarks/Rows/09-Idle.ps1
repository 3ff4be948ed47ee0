$null = Start-Port Ampv 32 -Canned | Connect-Unit Ampv | Get-AmpvStatus
$null = Receive-Log

# The runtime goes on compiling in the background for a moment.
[Threading.Thread]::Sleep((Select-Size 3000 0))
$shares = foreach ($spell in 1..(Select-Size 3 1)) {
    $before = (Get-Process -Id $PID).TotalProcessorTime
    $time = Measure-Time { [Threading.Thread]::Sleep((Select-Size 4000 200)) }
    ((Get-Process -Id $PID).TotalProcessorTime - $before).TotalMilliseconds / $time * 100
}
Assert-Count 0 'Idling'

New-Figure 'Share of a core, with 32 connections' (Get-Median $shares) '%' -AtMost 0.5
