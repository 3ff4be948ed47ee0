# Replies are instant, so that no wire time hides how the software grows.
$few, $many = (Select-Size 32 2), (Select-Size 320 20)
$ports = Start-Port ValveHub $many -Canned

function Measure-Rig([int] $Count) {
    $before = Get-LiveMemory
    $connect = Measure-Time { $ports[0..($Count - 1)] | Connect-Unit ValveHub }
    Assert-Count (3 * $Count) "Connecting $Count hubs"
    $memory = (Get-LiveMemory) - $before
    $names = (Get-FluidDevice).Name
    $query = Measure-Time { foreach ($pass in 1..10) { $names | Get-ValveHubState -Valve 4 } }
    Assert-Count (10 * $Count) "Reading $Count hubs"
    Reset-Fluidics
    [pscustomobject]@{ Connect = $connect; Query = $query / 10; Memory = $memory / 1KB }
}

$null = Measure-Rig (Select-Size $many $few)
$rounds = foreach ($round in 1..(Select-Size 5 1)) { [pscustomobject]@{ Few = Measure-Rig $few; Many = Measure-Rig $many } }

foreach ($part in ('Connect', 'Connecting', 'ms'), ('Query', 'Reading', 'ms'), ('Memory', 'Memory of', 'KB')) {
    $property, $title, $unit = $part
    $small, $large = (Get-Median $rounds.Few.$property), (Get-Median $rounds.Many.$property)
    New-Figure "$title $few hubs" $small $unit
    New-Figure "$title $many, against $few" ($large / $small) times -AtMost 10
}
