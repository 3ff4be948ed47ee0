<#
.SYNOPSIS
Does what a scheduled task does in a new shell: connects, reads a valve in a loop, and ends.

.DESCRIPTION
It prints the milliseconds of the connect, of a call in the loop's first half, and of a call in its second half.
#>
param([ValidateSet('Fluidics', 'SerialPort')] [string] $Through, [string] $Port, [int] $Count, [string] $Manifest)

$ErrorActionPreference = 'Stop'
$half = [int]($Count / 2)
if ($Through -eq 'Fluidics') {
    Import-Module $Manifest
    $watch = [Diagnostics.Stopwatch]::StartNew()
    $null = Connect-FluidDevice -Type ValveHub -Port $Port -Timeout 30s
    $connected = $watch.Elapsed.TotalMilliseconds
    for ($i = 0; $i -lt $Count; $i++) {
        if ($i -eq $half) { $halfway = $watch.Elapsed.TotalMilliseconds }
        $null = Get-ValveHubState -Valve 4
    }
}
else {
    $watch = [Diagnostics.Stopwatch]::StartNew()
    $serial = [IO.Ports.SerialPort]::new($Port, 230400)
    $serial.Open()
    $connected = $watch.Elapsed.TotalMilliseconds
    for ($i = 0; $i -lt $Count; $i++) {
        if ($i -eq $half) { $halfway = $watch.Elapsed.TotalMilliseconds }
        $serial.WriteLine('<VALVE?:4')
        $null = $serial.ReadLine()
    }
}

$ended = $watch.Elapsed.TotalMilliseconds
"$connected $(($halfway - $connected) / $half) $(($ended - $halfway) / ($Count - $half))"
