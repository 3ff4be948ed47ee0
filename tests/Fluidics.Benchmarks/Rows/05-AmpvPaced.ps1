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
New-Figure pymodbus $ms.Pymodbus ms
New-Figure 'libmodbus, which keeps no silence' $ms.Libmodbus ms
New-Figure 'Wire time and silence' ($status.Wire + $silence) ms
New-Figure 'Against that' ($ms.Fluidics / ($status.Wire + $silence)) times -AtMost 1.05
New-Figure 'Shortest silence' (Get-Percentile $gaps 0) ms -AtLeast ([Math]::Round($silence, 2))
