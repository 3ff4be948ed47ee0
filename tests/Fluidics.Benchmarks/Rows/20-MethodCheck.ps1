# Test-FluidProtocol -RigPath on 100,000 steps against 10,000: sections, waits, valve rows, and doses through nine
# routes under two interlocks. Then Import-FluidProtocol -ForEach on a round of 1,000 rows: refusing 10,000 items,
# against giving the rows for 200.

$few, $many = (Select-Size 10000 10), (Select-Size 100000 100)
$folder = (New-Item -ItemType Directory (Join-Path ([IO.Path]::GetTempPath()) "fluidics-$([guid]::NewGuid())")).FullName
try {
    $routes = 1..8 | ForEach-Object { "Probe$_ = 'first Position 8', 'second Position $_', 'inlets Only Chamber'" }
    Set-Content "$folder/rig.psd1" @"
@{
    Version = 1
    Devices = @{
        first = @{ Type = 'Mvp'; Port = 'COM5'; Address = 0 }
        second = @{ Type = 'Mvp'; Port = 'COM5'; Address = 1 }
        inlets = @{ Type = 'ValveHub'; Port = 'COM4'; Valves = @{ Chamber = 1; Acid = 2; Base = 3 } }
        pump = @{ Type = 'Xavitech'; Port = 'COM7' }
    }
    Feeds = @{ main = @{ Start = 'pump Start'; Stop = 'pump Stop'; Flow = '500 uL/min' } }
    Routes = @{ PBS = 'first Position 1', 'inlets Only Chamber'; $($routes -join '; ') }
    Interlocks = @(
        @{ While = 'pump Start'; Require = 'inlets On Chamber' }
        @{ Never = 'inlets On Acid', 'inlets On Base' }
    )
}
"@
    foreach ($count in $few, $many) {
        $rows = foreach ($i in 1..($count / 5)) {
            ",,Section,Round $i", ",Probe$(1 + $i % 8),Dose,$(1 + $i % 50) uL", ',,Wait,1s', ',PBS,Dose,20 uL', ',inlets,Only,Acid'
        }
        [IO.File]::WriteAllLines("$folder/$count.csv", [string[]](@('At,Device,Action,Value') + $rows))
    }

    function Measure-Check([int] $Count) {
        $null = Get-LiveMemory
        Measure-Time {
            $summary = Test-FluidProtocol -LiteralPath "$folder/$Count.csv" -RigPath "$folder/rig.psd1" -Summary
            $doses = ($summary.Totals | Measure-Object Doses -Sum).Sum
            if (-not $summary.IsValid -or $doses -ne $Count * 2 / 5) { throw "The method was refused, or has $doses doses." }
        }
    }

    # A round of 1,000 rows, once for each item. 200 items fit the limit of 250,000 rows, and 10,000 would make ten million.
    Set-Content "$folder/round.csv" (@('At,Device,Action,Value', ',,Section,Round {_}') + (, ',PBS,Dose,20 uL') * 999)
    $fitting, $tooMany = (1..(Select-Size 200 1)), (1..10000)
    function Measure-Refusal {
        Measure-Time {
            $failure = Get-Failure { Import-FluidProtocol "$folder/round.csv" -ForEach $tooMany }
            if ("$failure" -notlike '*more than the limit*') { throw "The copies were not refused for their number. $failure" }
        }
    }

    $ms = Measure-Round 11 ([ordered]@{ Few = { Measure-Check $few }; Many = { Measure-Check $many } })
    $copies = Measure-Round 5 ([ordered]@{
            Fitting = { Measure-Time { Import-FluidProtocol "$folder/round.csv" -ForEach $fitting } }
            Refused = { Measure-Refusal }
        })
}
finally { [IO.Directory]::Delete($folder, $true) }

New-Figure "Checking a method of $few steps" $ms.Few ms
New-Figure "$many steps, against that" ($ms.Many / $ms.Few) times -AtMost 11
New-Figure "ForEach giving $(1000 * $fitting.Count) rows" $copies.Fitting ms -Detail
New-Figure 'Refusing ten million rows, against making 200000' ($copies.Refused / $copies.Fitting) times -AtMost 0.25
