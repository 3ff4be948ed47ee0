# Every family on a serial port, in a shell other than this one. Each result is judged by what the devices saw.
param([Parameter(Mandatory)] [string] $Stage)

BeforeAll { . "$PSScriptRoot/Tour.Support.ps1" $Stage }

Describe 'The tour' {
    BeforeAll {
        $bench = Open-Bench
        $unit, $simulator = $bench.Units, $bench.Simulators
        $guest = Add-Guest $bench
    }

    AfterEach { Invoke-Guest $guest { Get-FluidDevice | Stop-FluidDevice; Get-FluidDevice | Disconnect-FluidDevice } }

    AfterAll { Close-Bench $bench }

    It 'runs in the shell that it is meant for' {
        $shell = Invoke-Guest $guest {
            "PowerShell $($PSVersionTable.PSVersion), .NET $([Environment]::Version), $($PSVersionTable.Platform)"
        }
        Write-Host "The tour runs in $shell."

        $shell | Should -BeLike $expectedShell
    }

    It 'finds the <Type> on its port' -ForEach @(
        @{ Name = 'hub'; Type = 'ValveHub' }, @{ Name = 'center'; Type = 'ControlCenter' }
        @{ Name = 'selector'; Type = 'Mvp' }, @{ Name = 'pool'; Type = 'Ampv' }, @{ Name = 'pump'; Type = 'Xavitech' }
    ) {
        $more = if ($null -ne $simulator[$Name].Address) { @{ Address = $simulator[$Name].Address } } else { @{} }
        $before = $simulator[$Name].RequestCount

        $found = Invoke-Guest $guest {
            param($Name, $Type, $More)
            Find-FluidDevice $port[$Name] -Type $Type @More | Where-Object Via -EQ $null
        } $Name, $Type, $more

        $found.Type.ToString(), $found.Port | Should -Be $Type, $bench.Stage.Ports[$Name]
        $simulator[$Name].RequestCount | Should -BeGreaterThan $before
    }

    It 'switches the valves of a Valve Hub' {
        $status = Invoke-Guest $guest {
            Connect-FluidDevice ValveHub $port.hub -Name hub | Set-ValveHubState -Valve 1, 4, 16 -State On
            Set-ValveHubState hub 4 Off
            Get-ValveHubState hub | Where-Object State -EQ On | Out-String
        }

        Get-OpenValve $unit.hub | Should -Be '1 16'
        $status | Should -Match 'hub +1 +On\s+hub +16 +On'
    }

    It 'uploads a program to a Control Center, and runs it' {
        Invoke-Guest $guest {
            $null = Connect-FluidDevice ControlCenter $port.center -Name center
            (New-SequencerStep -Valve 2), (New-SequencerStep -Wait 50ms) | Set-SequencerProgram center
            $null = Start-Sequencer center -PassThru | Wait-Sequencer
        }

        Get-OpenValve $unit.center | Should -Be 2
    }

    It 'turns an MVP/4 in <Protocol>' -ForEach @(
        @{ Name = 'selector'; Protocol = 'Standard' }, @{ Name = 'terminal'; Protocol = 'Terminal' }
        @{ Name = 'can'; Protocol = 'Can' }
    ) {
        Invoke-Guest $guest {
            Connect-FluidDevice Mvp $port[$args[0]] -Protocol $args[1] -Name mvp | Initialize-Mvp -Timeout 1min
            Set-MvpPosition mvp 3 -Timeout 1min
        } $Name, $Protocol

        $unit[$Name].Position, $unit[$Name].InitializationCount | Should -Be 3, 1
    }

    It 'starts a pump, and passes the bytes that a terminal would act on' {
        $read = Invoke-Guest $guest {
            Connect-FluidDevice Xavitech $port.pump -Name pump | Set-XavitechPump -MaxCurrent 26 -StrokeDelay 0x0A0D
            Start-XavitechPump pump
            $null = Send-XavitechFrame pump -Offset 1000 -Data '0D 0A 11 13 1A FF 00 03'
            (Send-XavitechFrame pump -Offset 1000 -Count 8).Data.ToString()
        }

        $unit.pump.IsPumping, $unit.pump.MaxCurrent, $unit.pump.StrokeDelay | Should -Be $true, 26, 0x0A0D
        $read | Should -Be '0D 0A 11 13 1A FF 00 03'
    }

    It 'runs a timed sheet on all five families, and stops them all' {
        $run = Save-Run @(
            '0s,selector,Initialize,', ',selector,Position,2', ',pool,Mode,Circulation', ',hub,On,3 4', ',center,On,1'
            '+200ms,pump,Start,', '+300ms,hub,Off,4'
        )
        $rows = Invoke-Guest $guest {
            $types = @{ hub = 'ValveHub'; center = 'ControlCenter'; selector = 'Mvp'; pool = 'Ampv'; pump = 'Xavitech' }
            $null = $types.Keys | ForEach-Object { Connect-FluidDevice $types[$_] $port[$_] -Name $_ }
            $null = Invoke-FluidProtocol $args[0] -JournalPath $args[1]
            Export-FluidReport $args[1] "$($args[1]).html"
            Import-FluidJournal $args[1]
        } $run.Arguments

        (Get-OpenValve $unit.hub), (Get-OpenValve $unit.center) | Should -Be '3', '1'
        $unit.selector.Position, $unit.pool.Mode, $unit.pump.IsPumping | Should -Be 2, Circulation, $true
        $rows | ForEach-Object { $_.Status.ToString() } | Should -Be (@('Confirmed') * 7)
        Get-Content -LiteralPath "$($run.Journal).html" -Raw | Should -BeLike '*Circulation*'

        Invoke-Guest $guest { $null = Invoke-MvpCommand selector gM30000G100R -NoWait }
        $unit.selector.IsBusy | Should -BeTrue
        Invoke-Guest $guest { Stop-FluidDevice -All }

        (Get-OpenValve $unit.hub), (Get-OpenValve $unit.center) | Should -Be '', ''
        $unit.selector.IsBusy, $unit.pool.Mode, $unit.pump.IsPumping | Should -Be $false, Filtration, $false
    }

    It 'keeps another process off a port that it holds' {
        if (-not $bench.Stage.HasLocks) { Set-ItResult -Skipped -Because 'Wine lets two programs open one port' }
        Invoke-Guest $guest { $null = Connect-FluidDevice ValveHub $port.hub }

        Assert-Failure PortBusy { Connect-FluidDevice ValveHub $simulator.hub.Port } "*process $($guest.Process.Id)*"
    }

    It 'reports an unplugged port, and goes on when it is back' {
        Invoke-Guest $guest { Connect-FluidDevice ValveHub $port.hub -Name hub | Set-ValveHubState -Valve 1 -State On }

        $simulator.hub.Unplug()
        try { { Invoke-Guest $guest { Get-ValveHubState hub } } | Should -Throw 'ConnectionLost: *' }
        finally { $simulator.hub.PlugIn() }
        Invoke-Guest $guest { Set-ValveHubState hub 2 On }

        Get-OpenValve $unit.hub | Should -Be '1 2'
    }

    It 'ends a run safe when the port goes away in the middle of a row' {
        $run = Save-Run ',hub,On,1', ',hub,On,2', ',hub,On,3'
        Invoke-Guest $guest { $null = Connect-FluidDevice ValveHub $port.hub -Name hub -StopTimeout 2min }
        Set-FluidSimulator $simulator.hub -Fault Unplug -FaultMatch 'VALVE!:2' -FaultCount 1

        Send-Guest $guest { Invoke-FluidProtocol $args[0] -JournalPath $args[1] } $run.Arguments
        try {
            Wait-Until { (Get-Content -LiteralPath $run.Journal -Raw -ErrorAction Ignore) -like '*"stopping"*' } 120
            Get-OpenValve $unit.hub | Should -Be '1 2'
        }
        finally { $simulator.hub.PlugIn() }

        { Receive-Guest $guest } | Should -Throw 'ConnectionLost: *Every device of the run is in its safe state*'
        Get-OpenValve $unit.hub | Should -Be ''
    }
}

Describe 'The tour, with a shell for each test' {
    BeforeEach {
        $bench = Open-Bench
        $unit = $bench.Units
        $guest = Add-Guest $bench
    }

    AfterEach { Close-Bench $bench }

    It 'changes and stops devices while the script blocks the thread pool' {
        Invoke-Guest $guest {
            $gate, $canary = [Threading.ManualResetEventSlim]::new(), [Threading.ManualResetEventSlim]::new()
            $threads = [Environment]::ProcessorCount
            if (-not [Threading.ThreadPool]::SetMaxThreads($threads, $threads)) { throw 'The pool takes no limit.' }

            # The pool takes its work in order, so the canary stays unset for as long as no thread is free.
            $block = [Delegate]::CreateDelegate([Action], $gate, 'Wait')
            $null = 1..(4 * $threads) | ForEach-Object { [Threading.Tasks.Task]::Run($block) }
            $null = [Threading.Tasks.Task]::Run([Delegate]::CreateDelegate([Action], $canary, 'Set'))
            $free = $threads
            while ($free) { [Threading.ThreadPool]::GetAvailableThreads([ref] $free, [ref] $null) }
        }

        Invoke-Guest $guest {
            Connect-FluidDevice ValveHub $port.hub -Name hub | Set-ValveHubState -Valve 1, 2 -State On
            Connect-FluidDevice Xavitech $port.pump -Name pump | Start-XavitechPump
        }
        (Get-OpenValve $unit.hub), $unit.pump.IsPumping | Should -Be '1 2', $true
        Invoke-Guest $guest { Stop-FluidDevice -All }

        (Get-OpenValve $unit.hub), $unit.pump.IsPumping | Should -Be '', $false
        Invoke-Guest $guest { $canary.IsSet; $gate.Set(); $canary.Wait(60000) } | Should -Be $false, $true
    }

    It 'lists a run in a second shell, which can stop it' {
        $run = Start-LongRun $bench $guest
        $other = Add-Guest $bench

        $listed = Invoke-Guest $other { Get-FluidRun | Where-Object Path -EQ $args[0] } $run.Arguments
        "$($listed.Devices)" | Should -BeLike '*hub*'
        Invoke-Guest $other { Stop-FluidRun $args[0] } $listed.Id

        Assert-RunEndedSafe $bench $run
        { Receive-Guest $guest } | Should -Throw 'OperationStopped: *'
        Invoke-Guest $guest { $PID } | Should -Be $listed.ProcessId
    }

    It 'ends a run safe on Ctrl+C' {
        $run = Start-LongRun $bench $guest

        # Wine turns this signal into the Ctrl+C event of Windows.
        sh -c "kill -s INT $($guest.Process.Id)"
        Wait-GuestExit $guest

        Assert-RunEndedSafe $bench $run
    }

    It 'stops a device that has -StopOnExit when the shell exits' {
        Invoke-Guest $guest { Connect-FluidDevice Xavitech $port.pump -StopOnExit | Start-XavitechPump }
        $unit.pump.IsPumping | Should -BeTrue

        Send-Guest $guest { exit 7 }
        Wait-GuestExit $guest

        $unit.pump.IsPumping, $guest.Process.ExitCode | Should -Be $false, 7
    }
}
