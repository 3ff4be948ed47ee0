# What only Windows has, in a guest under Wine.
param([Parameter(Mandatory)] [string] $Stage)

BeforeAll { . "$PSScriptRoot/../Tour/Tour.Support.ps1" $Stage }

Describe 'Ports and files on Windows' {
    BeforeAll {
        $bench = Open-Bench
        $unit, $simulator = $bench.Units, $bench.Simulators
        $guest = Add-Guest $bench
    }

    AfterEach { Invoke-Guest $guest { Get-FluidDevice | Disconnect-FluidDevice } }

    AfterAll { Close-Bench $bench }

    It 'lists the ports in the order of their numbers' {
        Invoke-Guest $guest { (Get-FluidPort).Port } | Should -Be (7..13 -replace '^', 'COM')
    }

    It 'sets the port of the <Type> to <Baud> baud' -ForEach @(
        @{ Name = 'hub'; Type = 'ValveHub'; Baud = 230400 }, @{ Name = 'pool'; Type = 'Ampv'; Baud = 9600 }
    ) {
        Invoke-Guest $guest { $null = Connect-FluidDevice $args[0] $port[$args[1]] } $Type, $Name

        stty --file $simulator[$Name].Port speed | Should -Be $Baud
    }

    It 'shares one port under each of its names' {
        Invoke-Guest $guest {
            $valve = 0
            foreach ($name in $port.hub, $port.hub.ToLower(), "\\.\$($port.hub)") {
                Connect-FluidDevice ValveHub $name -Name "hub$((++$valve))" | Set-ValveHubState -Valve $valve -State On
            }
        }

        Get-OpenValve $unit.hub | Should -Be '1 2 3'
    }

    It 'names the ports that there are for one that is not' {
        { Invoke-Guest $guest { Connect-FluidDevice ValveHub COM99 } } | Should -Throw 'PortNotFound: *COM7, COM8*'
    }

    It 'does not blame the settings for a listed port that will not open' {
        $simulator.pump.Unplug()
        try {
            Invoke-Guest $guest { (Get-FluidPort).Port -contains $port.pump } | Should -BeTrue
            $failure = Get-Failure { Invoke-Guest $guest { Connect-FluidDevice Xavitech $port.pump } }
        }
        finally { $simulator.pump.PlugIn() }

        "$failure" | Should -BeLike "PortNotFound: *$($bench.Stage.Ports.pump)*"
        "$failure" | Should -Not -Match 'baud|parity|There is no port'
    }

    It 'keeps one trace file that is named in two letter cases' {
        $folder = [IO.Directory]::CreateDirectory("$TestDrive/traces").FullName

        Invoke-Guest $guest {
            $null = Connect-FluidDevice ValveHub $port.hub -Name hub -TracePath "$args\Trace.jsonl"
            $null = Connect-FluidDevice Xavitech $port.pump -Name pump -TracePath "$args\TRACE.JSONL"
            $null = 1..5 | ForEach-Object { Get-FluidStatus hub, pump }
        } (ConvertTo-StagePath $folder)
        $sent = Invoke-Guest $guest { (Get-FluidTrace hub, pump | Where-Object Direction -EQ Sent).Count }
        Invoke-Guest $guest { Disconnect-FluidDevice hub, pump }

        [IO.Directory]::GetFiles($folder) | Should -Be "$folder/Trace.jsonl"
        $entries = Import-FluidTrace "$folder/Trace.jsonl" -WarningAction Stop | Where-Object Direction -EQ Sent
        $entries.Device | Sort-Object -Unique | Should -Be hub, pump
        $entries.Count | Should -Be $sent
    }

    It 'hands over to a program that holds the signal file open' {
        $folder = [IO.Directory]::CreateDirectory("$TestDrive/signal").FullName
        Set-Content "$folder/rig.psd1" @"
@{
    Version = 1
    Devices = @{ hub = @{ Type = 'ValveHub'; Port = '$($bench.Stage.Ports.hub)'; Timeout = '20s' } }
    Signals = @{ scope = @{ Path = 'sync.txt' } }
}
"@
        $run = Save-Run ',scope,Signal,go', ',scope,WaitFor,done', ',hub,Only,9'

        Send-Guest $guest {
            $held = [IO.File]::Open("$($args[1])\sync.txt", 'Create', 'ReadWrite', 'ReadWrite')
            $null = Connect-FluidRig "$($args[1])\rig.psd1"
            try { $null = Invoke-FluidProtocol $args[0] } finally { $held.Dispose() }
        } $run.Arguments[0], (ConvertTo-StagePath $folder)
        Wait-Until { (Get-Content "$folder/sync.txt" -ErrorAction Ignore) -eq 'go' } -Seconds 120
        Get-OpenValve $unit.hub | Should -Not -Be 9
        Set-Content "$folder/sync.txt" done
        Receive-Guest $guest

        Get-OpenValve $unit.hub | Should -Be 9
    }
}

Describe 'A shell on Windows' {
    BeforeEach { $bench = Open-Bench }

    AfterEach { Close-Bench $bench }

    It 'ends a run safe when its console is closed' {
        $guest = Add-Guest $bench

        # Wine sends no such event. Windows sends it by starting a thread at this routine, with the event's number.
        Invoke-Guest $guest {
            Add-Type -Namespace Test -Name Console -MemberDefinition @'
[DllImport("kernelbase.dll")]
private static extern uint CtrlRoutine(IntPtr closeEvent);

public static void CloseWhenThereIs(string path) => new System.Threading.Thread(() =>
{
    while (!System.IO.File.Exists(path)) System.Threading.Thread.Sleep(20);
    CtrlRoutine(2);
    System.Diagnostics.Process.GetCurrentProcess().Kill();
}).Start();
'@
            [Test.Console]::CloseWhenThereIs($args[0])
        } (ConvertTo-StagePath "$TestDrive/close")
        $run = Start-LongRun $bench $guest

        Set-Content "$TestDrive/close" ''
        Wait-GuestExit $guest

        Assert-RunEndedSafe $bench $run
    }

    It 'ends a run safe when the user logs off' {
        $guest = Add-Guest $bench

        # The window that hears of it is made on another thread, at the latest once a device needs it.
        Invoke-Guest $guest {
            $null = Connect-FluidDevice ControlCenter $port.center -StopOnExit
            Add-Type -Namespace Test -Name Window -MemberDefinition @'
[DllImport("user32.dll")]
public static extern long FindWindowA(string kind, string title);
'@
        }
        Wait-Until { Invoke-Guest $guest { [Test.Window]::FindWindowA('STATIC', 'Fluidics') } } -Seconds 120
        $run = Start-LongRun $bench $guest

        $null = Start-WineProgram $bench.Stage.Machine 'wineboot', '--end-session', '--kill' $guest.Log
        Wait-GuestExit $guest

        Assert-RunEndedSafe $bench $run
    }

    It 'keeps working while a build replaces the module that it has loaded' {
        $folder = [IO.Directory]::CreateDirectory("$TestDrive/rebuild").FullName
        cp -rp (Get-RepositoryPath out/Fluidics) "$folder/module"
        cp -r "$folder/module/Core" "$folder/built"
        $guest = Add-Guest $bench "$folder/module/Fluidics.psd1"
        Invoke-Guest $guest { $null = Connect-FluidDevice ValveHub $port.hub -Name hub }
        $builder = Add-Guest $bench
        $step = Get-RepositoryPath .build/Support/Copy-Library.ps1
        $paths = (ConvertTo-StagePath $folder), (ConvertTo-StagePath $step)
        { Invoke-Guest $builder { [IO.File]::Delete("$($args[0])\module\Core\Fluidics.Core.dll") } $paths } |
            Should -Throw '*denied*' -Because 'Wine must guard a loaded library as Windows does'

        # This is the step of the build that writes to the module. The compiler cannot run here.
        Invoke-Guest $builder {
            param($Folder, $Step)
            $libraries = Get-ChildItem -LiteralPath "$Folder\built"
            & $Step $libraries -Destination "$Folder\module\Core" -Attic "$Folder\attic"
        } $paths

        function Get-Stamp([string] $Name) { [IO.File]::GetLastWriteTimeUtc("$folder/$Name/Fluidics.Core.dll") }
        Get-Stamp module/Core | Should -Be (Get-Stamp built)
        Invoke-Guest $guest { Set-ValveHubState hub 5 On }
        Get-OpenValve $bench.Units.hub | Should -Be 5
    }
}
