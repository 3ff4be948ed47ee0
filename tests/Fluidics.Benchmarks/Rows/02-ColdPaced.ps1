# The loop of HubPaced, over calls 500 to 1,000 of a new shell. pyserial is timed over the same calls of a new Python.

$ours, $theirs = Start-Port ValveHub 2 -Paced -Canned
$count = Select-Size 1000 10

$ms = Measure-Round 15 ([ordered]@{
        Fluidics = { Measure-ColdLoop Fluidics $ours $count }
        Pyserial = { Measure-Peer pyserial $theirs $count -SecondHalf }
    })

New-Figure 'Paced: Get-ValveHubState' $ms.FluidicsLate ms
New-Figure 'Paced: pyserial' $ms.Pyserial ms
New-Figure 'Paced: against pyserial' ($ms.FluidicsLate / $ms.Pyserial) times -AtMost 1.08
