# The two PowerShell loops of HubInstant, each over calls 500 to 1,000 of a new shell.

$ours, $plain = Start-Port ValveHub 2 -Canned
$count = Select-Size 1000 10

$ms = Measure-Round 11 ([ordered]@{
        Fluidics   = { Measure-ColdLoop Fluidics $ours $count }
        SerialPort = { Measure-ColdLoop SerialPort $plain $count }
    })

New-Figure 'The first Connect-FluidDevice' $ms.FluidicsConnect ms
New-Figure 'Instant: each of the first 500 calls' $ms.FluidicsEarly ms
New-Figure 'Instant: Get-ValveHubState' $ms.FluidicsLate ms
New-Figure 'Instant: a script on SerialPort' $ms.SerialPortLate ms
New-Figure 'Instant: faster than that script' ($ms.SerialPortLate / $ms.FluidicsLate) times -AtLeast 15
