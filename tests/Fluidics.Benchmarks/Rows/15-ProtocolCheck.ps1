# Test-FluidProtocol on a CSV file of 100,000 rows, against one of 10,000.

$null = Start-Port ValveHub | Connect-Unit ValveHub -More @{ Name = 'hub' }
$few, $many = (Select-Size 10000 10), (Select-Size 100000 100)
$sheets = @{}
try {
    foreach ($count in $few, $many) {
        $sheets[$count] = [IO.Path]::GetTempFileName()
        $rows = foreach ($i in 1..$count) { "$(20 * $i)ms,hub,$(('On', 'Off')[$i % 2]),$(1 + $i % 16)" }
        [IO.File]::WriteAllLines($sheets[$count], [string[]](@('At,Device,Action,Value') + $rows))
    }

    function Measure-Check([int] $Count) {
        $null = Get-LiveMemory
        $before = [GC]::GetTotalAllocatedBytes($true)
        $time = Measure-Time {
            if (-not (Test-FluidProtocol -LiteralPath $sheets[$Count] -Summary).IsValid) { throw 'The sheet was refused.' }
        }
        @{ Time = $time; Bytes = [GC]::GetTotalAllocatedBytes($true) - $before }
    }

    $cost = Measure-Round 21 ([ordered]@{ Few = { Measure-Check $few }; Many = { Measure-Check $many } })
}
finally { $sheets.Values | ForEach-Object { [IO.File]::Delete($_) } }

# Every row costs the same, so noise would decide on which side of 10 the time falls. Allocations repeat exactly.
New-Figure "Checking a sheet of $few rows" $cost.FewTime ms
New-Figure "$many rows, against that" ($cost.ManyTime / $cost.FewTime) times -Detail
New-Figure "Allocations for $many rows, against $few" ($cost.ManyBytes / $cost.FewBytes) times -AtMost 10
