$ours, $theirs = Start-Port ValveHub 2 -Paced -Canned
$count = Select-Size 1000 10

$ms = Measure-Round 15 ([ordered]@{
        Fluidics = { Measure-ColdLoop Fluidics $ours $count }
        Pyserial = { Measure-Peer pyserial $theirs $count -SecondHalf }
    })

New-Figure Get-ValveHubState $ms.FluidicsLate ms
New-Figure pyserial $ms.Pyserial ms
New-Figure 'Against pyserial' ($ms.FluidicsLate / $ms.Pyserial) times -AtMost 1.08
