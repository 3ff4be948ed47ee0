# What the tests of holds and of resumed runs share: a plumbed rig on simulators, and a record of what its pump saw.
. "$PSScriptRoot/../Endings/Endings.Support.ps1"

if (-not ('PumpWitness' -as [type])) {
    Add-Type @'
using System;
using System.Diagnostics;
using System.Reflection;

// Listens on the wire of a simulated pump, and notes each start with the valves that were open, and each stop after one.
public class PumpWitness
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
    private readonly object _hub;
    private int _starts;
    private bool _isStarted;

    public volatile string Seen = "";

    // A process to kill on hearing a start, before the pump has answered it.
    public volatile Process Victim;
    public volatile int FatalStart;

    public PumpWitness(object pump, object hub)
    {
        _hub = hub;
        var wire = pump.GetType().GetProperty("Wire", Any).GetValue(pump);
        var observer = wire.GetType().GetProperty("Observer", Any);
        var second = observer.PropertyType.GetMethod("Invoke").GetParameters()[1].ParameterType;
        var hear = GetType().GetMethod("Hear").MakeGenericMethod(second);
        observer.SetValue(wire, Delegate.CreateDelegate(observer.PropertyType, this, hear));
    }

    public void Hear<T>(byte[] frame, T other)
    {
        var hex = BitConverter.ToString(frame);
        if (hex.Contains("00-7A-81-DC-00"))
        {
            _isStarted = true;
            Seen += "start(" + _hub.GetType().GetProperty("OpenValves").GetValue(_hub) + ") ";
            if (++_starts == FatalStart) Victim.Kill();
        }
        else if (hex.Contains("00-7A-81-00-00") && _isStarted)
        {
            _isStarted = false;
            Seen += "stop ";
        }
    }
}
'@
}

# A hub and a pump that other processes can reach, with a rig file and a journal's path in a folder of their own.
function Start-PlumbedBench {
    $hub, $pump = Start-Bench ValveHub, Xavitech
    $folder = (New-Item -ItemType Directory (Join-Path $TestDrive ([guid]::NewGuid()))).FullName
    Set-Content "$folder/rig.psd1" @"
@{
    Version = 1
    Devices = @{
        hub = @{ Type = 'ValveHub'; Port = '$($hub.Port)'; Timeout = '20s' }
        pump = @{ Type = 'Xavitech'; Port = '$($pump.Port)'; Timeout = '20s' }
    }
    Feeds = @{ main = @{ Start = 'pump Start'; Stop = 'pump Stop'; Flow = '60 uL/min'; Speeds = @{ '600 uL/min' = 'pump StrokeDelay 200' } } }
    Routes = @{ A = 'hub Only 1 8'; B = 'hub Only 2 8'; C = 'hub Only 3 8' }
    Signals = @{ scope = @{ Path = 'sync.txt' } }
    Interlocks = @{ While = 'pump Start'; Require = 'hub On 8' }
}
"@
    [pscustomobject]@{
        Hub     = $hub.Devices[0]
        Pump    = $pump.Devices[0]
        Witness = [PumpWitness]::new($pump, $hub.Devices[0])
        Rig     = "$folder/rig.psd1"
        Journal = "$folder/run.jsonl"
        Signal  = "$folder/sync.txt"
    }
}

# A pump that has not been stopped counts as running, which the interlock would hold against the first route.
function Connect-Bench($Bench) {
    $null = Connect-FluidRig $Bench.Rig
    Stop-XavitechPump pump
}

function Get-BenchScript($Bench) { "`$null = Connect-FluidRig '$($Bench.Rig)'; Stop-XavitechPump pump; " }

function Save-Method([string[]] $Row) {
    $path = Join-Path $TestDrive "$([guid]::NewGuid()).csv"
    Set-Content -LiteralPath $path -Value (@('At,Device,Action,Value,Timeout') + $Row)
    $path
}

# Runs a sheet in another runspace of this process.
function Start-Method([string] $Sheet, [hashtable] $More = @{}) {
    Start-Runspace { param($Sheet, $More) Invoke-FluidProtocol $Sheet -RealTime @More } $Sheet, $More
}

# Waits until the run of a process holds at a step, and gives that run.
function Wait-Step([int] $Step, [int] $Process = $PID) {
    Wait-Until { Get-FluidRun "$Process-*" | Where-Object { $_.Step -eq $Step -and $_.State -eq 'Waiting' } }
    Get-FluidRun "$Process-*"
}

function Wait-Prompt([int] $Process = $PID) {
    Wait-Until { Get-FluidRun "$Process-*" | Where-Object { $_.Prompt -and $_.State -eq 'Waiting' } }
    Get-FluidRun "$Process-*"
}

function Wait-Line([string] $Journal, [string] $Like) {
    Wait-Until { (Get-Content -LiteralPath $Journal -Raw -ErrorAction Ignore) -like $Like }
}
