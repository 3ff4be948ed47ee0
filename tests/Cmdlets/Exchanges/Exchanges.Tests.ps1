BeforeDiscovery { $page = & "$PSScriptRoot/Read-Page.ps1" }

Describe 'The table of exchanges' {
    BeforeAll {
        . "$PSScriptRoot/Exchanges.Support.ps1"
        $page = & "$PSScriptRoot/Read-Page.ps1"
    }

    AfterEach { Reset-Fluidics }

    It 'has every cmdlet, either with a count or as one that sends nothing' {
        $counted = $page.Counts.Command -replace '^\$\w+ \| ' -replace ' .*' | Select-Object -Unique
        $counted + $page.Silent | Sort-Object | Should -Be ((Get-Command -Module Fluidics).Name | Sort-Object)
    }

    It '<Bench>: <Command> <Situation>' -ForEach $page.Counts {
        $suffix = if ($Claim -like '* + polls') { ' + polls' }
        $counts = foreach ($call in Measure-Call $Command $Situation $Bench -FindPolls:([bool] $suffix)) {
            $call.Requests - [int] ($call.Polls | Measure-Object -Sum).Sum
        }
        "$(($counts | Select-Object -Unique) -join ', then ')$suffix" | Should -Be $Claim
    }

    It '<Bench>: a poll of <Command> <Situation>' -ForEach $page.Polls {
        (Measure-Call $Command $Situation $Bench -FindPolls)[0].Polls | Select-Object -Unique | Should -Be $Claim
    }

    It 'the stop of a Control Center: <Part>, <Case>' -ForEach $page.Stops {
        # The device hears only so many requests of the stop, so its state shows what those have done.
        function Test-SafeAfter([int] $Heard) {
            $simulator = Start-FluidSimulator -Type ControlCenter -VirtualTime
            $connection = @{ Type = 'ControlCenter'; Port = $simulator.Port; Name = 'center'; StopTimeout = '1s' }
            $center = Connect-FluidDevice @connection
            $endless = $Case -eq 'While a program drives it'
            Set-SequencerProgram $center -WarningAction Ignore -Build {
                New-SequencerStep -Label again -Valve 1, 4
                New-SequencerStep -SerialNumber V00001 -Command VALVE -Argument 7, 1
                New-SequencerStep -SerialNumber 48V200 -Command PRESS -Argument 90
                if ($endless) { New-SequencerStep -Goto again -Count 999999 }
            }
            Start-Sequencer $center
            $simulator.Advance([timespan]::FromSeconds(1))
            Disconnect-FluidDevice $center

            $center = Connect-FluidDevice @connection
            if ($Case -eq 'Once the modules were listed') { $null = Get-ControlCenterModule $center }
            Set-FluidSimulator $simulator -Fault LostRequest -FaultSkip $Heard
            Assert-Failure NoReply { Stop-FluidDevice $center -WarningAction Ignore }

            $unit = $simulator.Devices[0]
            0 -eq @{
                'Its own valves' = $unit.OpenValves.Count
                'The valves of the Valve Hub' = $unit.GetModule('V00001').ValveHub.OpenValves.Count
                'The pressure' = $unit.GetModule('48V200').Millibar
            }[$Part]
            Reset-Fluidics
        }

        Test-SafeAfter ($Claim - 1) | Should -BeFalse
        Test-SafeAfter $Claim | Should -BeTrue
    }

    It 'lists as silent only cmdlets that send nothing to any device' {
        $simulators = foreach ($type in [Fluidics.DeviceType].GetEnumNames()) {
            Connect-FluidDevice -Type $type -Simulate -VirtualTime -TracePath "$TestDrive/trace.jsonl" |
                Get-FluidSimulator
        }
        $journal = Join-Path $TestDrive journal.jsonl
        $running = Start-Runspace {
            param($Journal)
            Invoke-FluidProtocol -Build { New-FluidStep -Action Wait -Value 1h } -JournalPath $Journal -RealTime
        } $journal
        function Get-OwnRun { Get-FluidRun | Where-Object ProcessId -EQ $PID }

        $calls = [ordered]@{
            'Get-FluidRun' = { Wait-Until { (Get-OwnRun).State -eq 'Waiting' } }
            'Suspend-FluidRun' = { Get-OwnRun | Suspend-FluidRun }
            'Resume-FluidRun' = { Get-OwnRun | Resume-FluidRun }
            'Stop-FluidRun' = { Get-OwnRun | Stop-FluidRun; Wait-Until { $running.Handle.IsCompleted } }
            'Import-FluidJournal' = { Import-FluidJournal $journal }
            'Export-FluidReport' = { Export-FluidReport $journal "$TestDrive/report.html" }
            'New-FluidStep' = { New-FluidStep -Action Wait -Value 1s }
            'Import-FluidProtocol' = {
                Import-FluidProtocol (Get-RepositoryPath tests/Cmdlets/Shipping/Samples/protocol.csv)
            }
            'Get-FluidDevice' = { Get-FluidDevice }
            'Get-FluidPort' = { Get-FluidPort }
            'Get-FluidTrace' = { Get-FluidDevice | Get-FluidTrace }
            'Import-FluidTrace' = { Import-FluidTrace "$TestDrive/trace.jsonl" }
            'Start-FluidSimulator' = { Start-FluidSimulator -Type Mvp -Name spare }
            'Get-FluidSimulator' = { Get-FluidSimulator }
            'Set-FluidSimulator' = { $simulators | Set-FluidSimulator -Advance 1s }
            'Stop-FluidSimulator' = { Stop-FluidSimulator spare }
            'New-SequencerStep' = { New-SequencerStep -SerialNumber 48V200 -Command PRESS -Argument 1 }
            'Measure-SequencerProgram' = { $steps | Measure-SequencerProgram }
            'Export-SequencerProgram' = { $steps | Export-SequencerProgram "$TestDrive/steps.psd1" }
            'Import-SequencerProgram' = { Import-SequencerProgram "$TestDrive/steps.psd1" }
            'Test-MvpCommand' = { Test-MvpCommand I2R }
            'Get-MvpSwitchSetting' = { Get-MvpSwitchSetting }
            'Get-MvpChemicalCompatibility' = { Get-MvpChemicalCompatibility }
        }
        try {
            $calls.Keys | Sort-Object | Should -Be ($page.Silent | Sort-Object)
            $ErrorActionPreference, $before = 'Stop', $simulators.RequestCount
            foreach ($name in $calls.Keys) {
                $null = & $calls[$name] 3> $null
                $simulators.RequestCount | Should -Be $before -Because "$name sends nothing"
            }
        }
        finally { $running.Shell.Dispose() }
    }
}
