# Get-AmpvStatus on 32 paced ports at once, against one port.

$valves = Start-Port Ampv 32 -Paced -Canned | Connect-Unit Ampv
$null = Receive-Log

function Measure-Status([int] $Ports, [scriptblock] $Query) {
    Start-Sleep -Milliseconds 10
    Measure-Time $Query
    Assert-Count $Ports "The status of $Ports ports"
}

$ms = Measure-Round 41 ([ordered]@{
        One   = { Measure-Status 1 { Get-AmpvStatus $valves[0] } }
        Piped = { Measure-Status 32 { $valves | Get-AmpvStatus } }
        Array = { Measure-Status 32 { Get-AmpvStatus $valves } }
    })

New-Figure 'One port' $ms.One ms -Detail
New-Figure '32 AMPVs on 32 ports, piped, against one' ($ms.Piped / $ms.One) times -AtMost 1.5
New-Figure 'The same, given as an array' ($ms.Array / $ms.One) times -AtMost 1.5
