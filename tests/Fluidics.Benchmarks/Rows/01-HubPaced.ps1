# Get-ValveHubState -Valve 4 in a warmed-up loop, paced at 230400 baud, against a pyserial write and read of the same
# bytes.

$ours, $theirs = Start-Port ValveHub 2 -Paced -Canned
$null = $ours | Connect-Unit ValveHub
$null = Receive-Log
$count = Select-Size 500 10

$ms = Measure-Round 7 ([ordered]@{
        Fluidics = { Measure-ValveLoop $count }
        Pyserial = { Measure-Peer pyserial $theirs $count }
    })

New-Figure 'Paced: Get-ValveHubState' $ms.Fluidics ms
New-Figure 'Paced: pyserial' $ms.Pyserial ms
New-Figure 'Paced: against pyserial' ($ms.Fluidics / $ms.Pyserial) times -AtMost 1.10
