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
        Measure-Time { if (-not (Test-FluidProtocol -LiteralPath $sheets[$Count] -Summary).IsValid) { throw 'The sheet was refused.' } }
    }

    $ms = Measure-Round 21 ([ordered]@{ Few = { Measure-Check $few }; Many = { Measure-Check $many } })
}
finally { $sheets.Values | ForEach-Object { [IO.File]::Delete($_) } }

New-Figure "Checking $few rows" $ms.Few ms
New-Figure "$many rows, against that" ($ms.Many / $ms.Few) times -AtMost 10
