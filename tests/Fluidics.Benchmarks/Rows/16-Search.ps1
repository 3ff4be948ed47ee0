# One Find-FluidDevice with no -Type, on a port with a device and on one without.

function Measure-Search([string] $Port, [int] $Expected, [hashtable] $Narrowed) {
    $watch = [Diagnostics.Stopwatch]::StartNew()
    $options = if ($Brief) { $Narrowed } else { @{} }
    $found = @(Find-FluidDevice $Port @options -WarningAction Ignore | Where-Object Via -EQ $null)
    if ($found.Count -ne $Expected) { throw "The search found $($found.Count) devices, not $Expected." }
    $watch.Elapsed.TotalSeconds
}

# The MVP/4 is the slowest to find: the other fifteen switch positions have to be tried.
$slowest = Measure-Search (Start-Port Mvp -Paced) 1 @{ Type = 'Mvp'; Address = 0; Timeout = '30s' }
New-Figure 'Finding an MVP/4, the slowest to find' $slowest s -AtMost 3

# Nothing asks for address 200, so this port stays silent.
$empty = Measure-Search (Start-Port Ampv -Address 200) 0 @{ Type = 'ValveHub' }
New-Figure 'Searching an empty port' $empty s -AtMost 20
