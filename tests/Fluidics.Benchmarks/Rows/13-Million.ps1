$null = Start-Port ValveHub -Canned | Connect-Unit ValveHub
$null = Receive-Log
$tenth = Select-Size 100000 20

$memory = foreach ($part in 1..10) {
    $null = Measure-ValveLoop $tenth
    Get-LiveMemory
}

New-Figure "Live memory after $tenth queries" ($memory[0] / 1MB) MB
New-Figure "After $(10 * $tenth), against that" ($memory[-1] / $memory[0]) times -AtMost 1.02
