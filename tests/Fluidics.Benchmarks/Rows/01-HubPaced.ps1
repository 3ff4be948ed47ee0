$ours, $theirs = Start-Port ValveHub 2 -Paced -Canned
$null = $ours | Connect-Unit ValveHub
$null = Receive-Log
$count = Select-Size 500 10

$ms = Measure-Round 7 ([ordered]@{
        Fluidics = { Measure-ValveLoop $count }
        Pyserial = { Measure-Peer pyserial $theirs $count }
    })

New-Figure Get-ValveHubState $ms.Fluidics ms
New-Figure pyserial $ms.Pyserial ms
New-Figure 'Against pyserial' ($ms.Fluidics / $ms.Pyserial) times -AtMost 1.10
