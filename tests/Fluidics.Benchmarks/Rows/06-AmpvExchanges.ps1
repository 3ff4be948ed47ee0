# The exchanges that an AMPV sees for its status, its settings and its counters. No read may cross a hole in the map.

# The input registers, then the holding blocks between the holes: 0x00, 0x10, 0x13, 0x24 and 0x30.
$fewest = [ordered]@{ 'Get-AmpvStatus' = 1; 'Get-AmpvConfiguration' = 4; 'Get-AmpvCounter' = 1 }
$null = Start-Port Ampv | Connect-Unit Ampv
$null = Receive-Log

foreach ($command in $fewest.Keys) {
    $null = & $command
    $log = Receive-Log
    Assert-Count $fewest[$command] $command $log
    New-Figure "Exchanges of $command" $log.Count -AtMost $fewest[$command] -Detail
}
