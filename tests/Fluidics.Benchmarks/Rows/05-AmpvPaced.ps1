# Get-AmpvStatus in a loop, paced at 9600 baud with 11 bits a character, against the wire time plus the Modbus silence
# of 3.5 characters. pymodbus and libmodbus read the same registers. The silence is timed at the device.

$ours, $python, $native = Start-Port Ampv 3 -Paced -Canned -Logged
$null = $ours | Connect-Unit Ampv
$null = Get-AmpvStatus
$status = (Receive-Log).Exchanges[-1]
$request = $status.Hex -split ' ' | ForEach-Object { [Convert]::ToInt32($_, 16) }
$registers = ($request[2] * 256 + $request[3]), $request[5]
$count = Select-Size 30 4
$silence = 3.5 * 11 / 9600 * 1000
$gaps = [Collections.Generic.List[double]]::new()

$ms = Measure-Round 5 ([ordered]@{
        Fluidics  = {
            # The call before the loop leaves a silence for the first one in it to keep.
            $null = Get-AmpvStatus
            $time = Measure-Time { for ($i = 0; $i -lt $count; $i++) { $null = Get-AmpvStatus } }
            $log = Receive-Log
            Assert-Count ($count + 1) Get-AmpvStatus $log
            foreach ($i in 1..$count) { $gaps.Add($log.Exchanges[$i].Heard - $log.Exchanges[$i - 1].Answered) }
            $time / $count
        }
        Pymodbus  = { Measure-Peer pymodbus $python $count $registers }
        Libmodbus = { Measure-Peer libmodbus $native $count $registers }
    })

New-Figure Get-AmpvStatus $ms.Fluidics ms
New-Figure 'pymodbus, for the same registers' $ms.Pymodbus ms
New-Figure 'libmodbus, which keeps no silence' $ms.Libmodbus ms -Detail
New-Figure 'Wire time and silence' ($status.Wire + $silence) ms -Detail
New-Figure 'Get-AmpvStatus against wire time and silence' ($ms.Fluidics / ($status.Wire + $silence)) times -AtMost 1.05
New-Figure 'Shortest silence between frames' (Get-Percentile $gaps 0) ms -AtLeast ([Math]::Round($silence, 2))
