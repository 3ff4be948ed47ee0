# 320 Valve Hubs against 32, each on its own port: Get-FluidStatus paced at 230400 baud, and the growth of the live
# managed heap. Connecting, reading, changing and disconnecting are timed with instant replies, so that no wire time
# hides how the software grows. Those have no target: nothing overlaps there, the responder shares the cores, and
# reading 320 hubs takes 320 threads.

$few, $many = (Select-Size 32 2), (Select-Size 320 20)
$ports = Start-Port ValveHub $many -Canned

function Measure-Rig([int] $Count) {
    $connect = Measure-Time { $ports[0..($Count - 1)] | Connect-Unit ValveHub }
    Assert-Count (3 * $Count) "Connecting $Count hubs"
    $names = (Get-FluidDevice).Name
    $query = Measure-Time { foreach ($pass in 1..10) { $names | Get-ValveHubState -Valve 4 } }
    Assert-Count (10 * $Count) "Reading $Count hubs"
    $change = Measure-Time { $names | Set-ValveHubState -Valve 4 -State Off }
    Assert-Count (2 * $Count) "Changing $Count hubs"
    $disconnect = Measure-Time { $names | Disconnect-FluidDevice }
    [pscustomobject]@{ Connect = $connect; Query = $query / 10; Change = $change; Disconnect = $disconnect }
}

# One rig that grows, with nothing else run between the readings.
function Measure-Growth {
    $before = Get-LiveMemory
    $null = $ports[0..($few - 1)] | Connect-Unit ValveHub
    $small = Get-LiveMemory
    $null = $ports[$few..($many - 1)] | Connect-Unit ValveHub
    $large = Get-LiveMemory
    Reset-Fluidics
    [pscustomobject]@{ Few = ($small - $before) / 1KB; Many = ($large - $before) / 1KB }
}

# Growth in exact step with the work reads 10. One decimal is all that the rounds agree on.
function Write-Growth([string] $Title, [double[]] $Small, [double[]] $Large, [string] $Unit, [Nullable[double]] $AtMost) {
    New-Figure "$Title $few hubs" (Get-Median $Small) $Unit -Detail
    $growth = [Math]::Round((Get-Median $Large) / (Get-Median $Small), 1)
    New-Figure "$Title $many hubs, against $few" $growth times -AtMost $AtMost -Detail:($null -eq $AtMost)
}

$null = Measure-Rig (Select-Size $many $few)
$times = foreach ($round in 1..(Select-Size 9 1)) {
    # The small rig is timed ten times over, so that both sizes bear their share of garbage collections and stalls.
    $small = 1..(Select-Size 10 1) | ForEach-Object { Measure-Rig $few }
    $mean = @{}
    $small | Measure-Object Connect, Query, Change, Disconnect -Average | ForEach-Object { $mean[$_.Property] = $_.Average }
    [pscustomobject]@{ Few = $mean; Many = Measure-Rig $many }
}
$memory = foreach ($round in 1..(Select-Size 5 1)) { Measure-Growth }

$hubs = Start-Port ValveHub $many -Paced -Canned | Connect-Unit ValveHub
$null = Receive-Log
$paced = Measure-Round 41 ([ordered]@{
        Few  = { Measure-Time { $hubs[0..($few - 1)] | Get-FluidStatus }; Assert-Count (2 * $few) "The status of $few hubs" }
        Many = { Measure-Time { $hubs | Get-FluidStatus }; Assert-Count (2 * $many) "The status of $many hubs" }
    })

Write-Growth 'Paced status of' $paced.Few $paced.Many ms -AtMost 10
Write-Growth 'Memory of' $memory.Few $memory.Many KB -AtMost 10
Write-Growth 'Instant connecting of' $times.Few.Connect $times.Many.Connect ms
Write-Growth 'Instant reading of' $times.Few.Query $times.Many.Query ms
Write-Growth 'Instant changing of' $times.Few.Change $times.Many.Change ms
Write-Growth 'Disconnecting' $times.Few.Disconnect $times.Many.Disconnect ms
