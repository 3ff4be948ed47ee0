# The loop of HubPaced with instant replies, against a PowerShell loop of WriteLine and ReadLine on SerialPort.

$ours, $python, $plain = Start-Port ValveHub 3 -Canned
$null = $ours | Connect-Unit ValveHub
$null = Receive-Log
$count = Select-Size 10000 10

$ms = Measure-Round 7 ([ordered]@{
        Fluidics   = { Measure-ValveLoop $count }
        Pyserial   = { Measure-Peer pyserial $python $count }
        SerialPort = {
            $few = Select-Size 200 10
            $serial = [IO.Ports.SerialPort]::new($plain, 230400)
            $serial.Open()
            $time = Measure-Time { for ($i = 0; $i -lt $few; $i++) { $serial.WriteLine('<VALVE?:4'); $null = $serial.ReadLine() } }
            $serial.Close()
            Assert-Count $few SerialPort
            $time / $few
        }
    })

New-Figure 'Instant: Get-ValveHubState' $ms.Fluidics ms
New-Figure pyserial $ms.Pyserial ms -Detail
New-Figure 'Instant: a script on SerialPort' $ms.SerialPort ms
New-Figure 'Instant: faster than that script' ($ms.SerialPort / $ms.Fluidics) times -AtLeast 20
