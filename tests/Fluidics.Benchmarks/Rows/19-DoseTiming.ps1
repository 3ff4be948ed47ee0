# Three runs of 40 doses of 100 ms with the journal on, by a pump and by a valve under an interlock. Each dose is
# timed at the paced device, from its start frame to its stop frame. The responder listens without sleeping.

$count, $asked = (Select-Size 40 2), 100

# How much longer than was asked each dose lasted at the device, less the wire time of the start and its reply.
function Measure-Dose([string] $Type, [string] $Plumbing, [scriptblock] $IsStart, [scriptblock] $IsStop) {
    $port = Start-Port $Type -Paced -Logged -Awake
    $stem = Join-Path ([IO.Path]::GetTempPath()) "fluidics-$([guid]::NewGuid())"
    try {
        Set-Content "$stem.psd1" "@{ Version = 1; Devices = @{ unit = @{ Type = '$Type'; Port = '$port'; Timeout = '30s' } }; $Plumbing }"
        $device = Connect-FluidRig "$stem.psd1"
        $null = Receive-Log
        $null = Invoke-FluidProtocol -JournalPath "$stem.jsonl" -Build { 1..$count | ForEach-Object { New-FluidStep Buffer Dose "${asked}ms" } }
        $exchanges = (Receive-Log).Exchanges
        $device | Disconnect-FluidDevice
    }
    finally { "$stem.psd1", "$stem.jsonl" | ForEach-Object { [IO.File]::Delete($_) } }

    $starts, $stops = @($exchanges | Where-Object $IsStart), @($exchanges | Where-Object $IsStop)
    if ($starts.Count -ne $count -or $stops.Count -ne $count) { throw "$count doses took $($starts.Count) starts and $($stops.Count) stops." }
    0..($count - 1) | ForEach-Object { $stops[$_].Heard - $starts[$_].Heard - $asked - $starts[$_].Wire }
}

$feeds = [ordered]@{
    'A pump'  = @{
        Type     = 'Xavitech'
        Plumbing = "Feeds = @{ main = @{ Start = 'unit Start'; Stop = 'unit Stop' } }; Routes = @{ Buffer = 'unit StrokeDelay 1000' }"
        IsStart  = { $_.Hex -like '* 00 7A 81 DC 00 *' }
        IsStop   = { $_.Hex -like '* 00 7A 81 00 00 *' }
    }
    'A valve' = @{
        Type     = 'ValveHub'
        Plumbing = "Feeds = @{ main = @{ Start = 'unit On 4'; Stop = 'unit Off 4' } }; Routes = @{ Buffer = 'unit On 1' }; " +
        "Interlocks = @{ While = 'unit On 4'; Require = 'unit On 1' }"
        IsStart  = { $_.Text -match '^<VALVE!:0*4:0*1\n' }
        IsStop   = { $_.Text -match '^<VALVE!:0*4:0+\n' }
    }
}
foreach ($name in $feeds.Keys) {
    $feed = $feeds[$name]
    $excess = 1..(Select-Size 3 1) | ForEach-Object { Measure-Dose @feed }
    New-Figure "$name, beyond time and wire, median" (Get-Median $excess) ms -AtMost 5 -Detail
    New-Figure "$name's dose is too long by, 95th percentile" (Get-Percentile $excess 95) ms -AtMost 5
    New-Figure "$name, at worst" (Get-Percentile $excess 100) ms
    New-Figure "$name, shortest" (Get-Percentile $excess 0) ms -AtLeast -5 -Detail
}
