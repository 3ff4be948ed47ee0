# The live managed heap during a million Get-ValveHubState calls. PowerShell's own caches move it by about 100 KB
# either way.

$null = Start-Port ValveHub -Canned | Connect-Unit ValveHub
$null = Receive-Log
$tenth = Select-Size 100000 20

$memory = foreach ($part in 1..10) {
    $null = Measure-ValveLoop $tenth
    Get-LiveMemory
}

New-Figure "Live memory after $tenth queries" ($memory[0] / 1MB) MB -Detail
New-Figure "Memory after $(10 * $tenth) queries, against $tenth" ($memory[-1] / $memory[0]) times -AtMost 1.02
