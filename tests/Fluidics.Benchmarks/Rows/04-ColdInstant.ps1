$ours, $plain = Start-Port ValveHub 2 -Canned
$count = Select-Size 1000 10

$ms = Measure-Round 11 ([ordered]@{
        Fluidics   = { Measure-ColdLoop Fluidics $ours $count }
        SerialPort = { Measure-ColdLoop SerialPort $plain $count }
    })

New-Figure 'The first connect' $ms.FluidicsConnect ms
New-Figure 'Get-ValveHubState, first 500 calls' $ms.FluidicsEarly ms
New-Figure Get-ValveHubState $ms.FluidicsLate ms
New-Figure 'A PowerShell loop on SerialPort' $ms.SerialPortLate ms
New-Figure 'Faster than that loop' ($ms.SerialPortLate / $ms.FluidicsLate) times -AtLeast 15
