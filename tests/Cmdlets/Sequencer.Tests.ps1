Describe 'Sequencer' {
    BeforeAll {
        $example = @(
            New-SequencerStep -Label cycle -SerialNumber 48V200 -Command PRESS -Argument 100.00
            New-SequencerStep -Wait 1s
            New-SequencerStep -SerialNumber 48V200 -Command PRESS -Argument 50.00
            New-SequencerStep -Wait 1s
            New-SequencerStep -SerialNumber 48V200 -Command PRESS -Argument 00.00
            New-SequencerStep -Wait 50ms
            New-SequencerStep -If 48V200 -Index 1 -Operator GreaterThan -Value 10 -Then final -Else again -Timeout 1s
            New-SequencerStep -Wait 50ms
            New-SequencerStep -Label again -Goto cycle -Count 1000
            New-SequencerStep -Label final -SerialNumber 48V200 -Command PRESS -Argument 200.00
            New-SequencerStep -Wait 5s
            New-SequencerStep -SerialNumber 48V200 -Command PRESS -Argument 000.00
        )
        $everyKind = $example + @(
            New-SequencerStep -Valve @()
            New-SequencerStep -Valve 1, 4
            New-SequencerStep -SerialNumber V00001 -Command VALVE -Argument 3, 1
            New-SequencerStep -If S00176 -Index 2 -Operator LessThan -Other 48V200 -OtherIndex 1 -Then 0
            New-SequencerStep -Channel 4 -State Pause
        )
        $long = New-SequencerStep -Wait 1h
    }

    BeforeEach {
        $center = Connect-FluidDevice -Type ControlCenter -Simulate -VirtualTime -Name center
        $simulator = Get-FluidSimulator $center
        $unit = $simulator.Devices[0]
    }

    AfterEach { Reset-Fluidics }

    It "sends the manual's example as printed, and runs it through both branches" {
        $example | Set-SequencerProgram -WarningVariable warned -WarningAction SilentlyContinue | Should -BeNullOrEmpty
        $warned | Should -BeLike '*Step 7*never runs*'
        (Get-SentText center) -like '<S_A_*' | Should -BeExactly @(
            '<S_A_C!:48V200:PRESS:100.00', '<S_A_W!:1000', '<S_A_C!:48V200:PRESS:50.00', '<S_A_W!:1000', '<S_A_C!:48V200:PRESS:00.00', '<S_A_W!:50'
            '<S_A_I!:48V200:000000:09:08:1000:01:10.0:01:00', '<S_A_W!:50', '<S_A_G!:00:1000', '<S_A_C!:48V200:PRESS:200.00', '<S_A_W!:5000', '<S_A_C!:48V200:PRESS:000.00')
        Start-Sequencer
        $simulator.Advance('00:00:03.5')
        $unit.GetModule('48V200').SetSensor(1, 11)
        (Wait-Sequencer).Elapsed.TotalMilliseconds | Should -Be 10118
        $unit.GetModule('48V200').PressureHistory | Should -Be 100, 50, 0, 100, 50, 0, 200, 0
        (Get-SequencerProgram).Step | Should -Be (0..11)
    }

    It 'reads durations and valves as typed' {
        (New-SequencerStep -Wait 1.5s).Wait.TotalMilliseconds | Should -Be 1500
        (New-SequencerStep -Wait ([timespan]'00:01:30')).Text | Should -Be 'Wait 90s'
        (New-SequencerStep -Valve 1..3).Valve | Should -Be 1, 2, 3
        (New-SequencerStep -Valve None).Text | Should -Be 'All valves off'
        (New-SequencerStep -SerialNumber 48E200 -Command press -Argument 1).Text | Should -BeExactly '48E200 PRESS 1'
    }

    It 'refuses <_>' -ForEach '-Wait 500', '-Wait 0.5ms', '-Valve 5', '-Valve $null', "-Valve '1,4'", '-Goto 1.5 -Count 1', '-Goto top -Count 0', '-Channel 5 -State Run',
    "-Wait 1s -Label 'a:b'", "-SerialNumber 48V200 -Command SETPI -Argument '1:2'", "-If 48V200 -Operator LessThan -Value '1,5' -Then 0" {
        Assert-Failure InvalidArgument ([scriptblock]::Create("New-SequencerStep $_"))
    }

    It 'uploads nothing when a step or a file of the list has failed' {
        $steps = @(New-SequencerStep -Valve 1; New-SequencerStep -Wait 500 -ErrorAction Ignore; New-SequencerStep -Valve None)
        Assert-Failure InvalidArgument { $steps | Set-SequencerProgram center } -Like 'Step 1 *' -Device $center
        Assert-Failure InvalidArgument { Set-SequencerProgram center -Step $steps } -Like 'Step 1 *' -Device $center
        Assert-Failure InvalidArgument { @($long; Import-SequencerProgram "$TestDrive/none.psd1" -ErrorAction Ignore) | Set-SequencerProgram center } -Device $center
    }

    It 'refuses what is no program, before sending' {
        $long | Set-SequencerProgram
        $rows = Get-SequencerProgram
        Assert-Failure InvalidArgument { $rows | Set-SequencerProgram } -Like '*cannot be rebuilt*' -Device $center
        Assert-Failure InvalidArgument { $center | Set-SequencerProgram } -Device $center
        Assert-Failure InvalidArgument { @() | Set-SequencerProgram } -Like '*no steps*' -Device $center
        Assert-Failure InvalidArgument { @{ Wait = '1s'; Lable = 'top' } | Set-SequencerProgram } -Like '*Lable*' -Device $center
        Assert-Failure InvalidArgument { New-SequencerStep -Goto top -Count 1 | Set-SequencerProgram } -Like "*'top'*" -Device $center
        Assert-Failure InvalidArgument { $long | Set-SequencerProgram -Name 'a:b' } -Device $center
        Assert-Failure InvalidArgument { , $long * 10001 | Set-SequencerProgram } -Like '*10000*' -Device $center
        foreach ($channel in 5, -1, 1.5, $null) {
            Assert-Failure InvalidArgument { $long | Set-SequencerProgram -Channel $channel } -Device $center
            Assert-Failure InvalidArgument { Start-Sequencer -Channel 0, $channel } -Device $center
        }
    }

    It 'tests and measures without a device' {
        $example | Test-SequencerProgram | ForEach-Object { "$($_.Severity) $($_.Step) $($_.Code)" } | Should -Be 'Warning 7 Unreachable'
        $time = $example | Measure-SequencerProgram
        $time.Shortest.TotalMilliseconds, $time.Longest.TotalMilliseconds | Should -Be 7060, 3066061
        @(Get-SentText center) -like '*GETSN*' | Should -BeNullOrEmpty
    }

    It 'tests against the modules of a device, a list or a table' {
        $wrong = New-SequencerStep -SerialNumber S00176 -Command PRESS -Argument 1
        $wrong | Test-SequencerProgram | Should -BeNullOrEmpty
        ($wrong | Test-SequencerProgram center).Code | Should -Be WrongModule
        ($wrong | Test-SequencerProgram -Module (Get-ControlCenterModule | ConvertTo-Csv | ConvertFrom-Csv)).Code | Should -Be WrongModule
        ($wrong | Test-SequencerProgram -Module @{ S00176 = 'SensorHub' }).Code | Should -Be WrongModule
    }

    It 'keeps steps through <Way>' -ForEach @(
        @{ Way = 'a program file'; Trip = { $input | Export-SequencerProgram "$TestDrive/a.psd1"; Import-SequencerProgram "$TestDrive/a.psd1" } }
        @{ Way = "PowerShell's own reader"; Trip = { $input | Export-SequencerProgram "$TestDrive/a.psd1"; (Import-PowerShellDataFile "$TestDrive/a.psd1").Steps } }
        @{ Way = 'CSV'; Trip = { $input | ConvertTo-Csv | ConvertFrom-Csv } }
        @{ Way = 'remoting'; Trip = { $input | ForEach-Object { [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($_)) } } }
    ) {
        $everyKind | & $Trip | Export-SequencerProgram -LiteralPath "$TestDrive/[b].psd1"
        Get-Item -LiteralPath "$TestDrive/[b].psd1" | Import-SequencerProgram | ForEach-Object ToString | Should -BeExactly ($everyKind | ForEach-Object ToString)
    }

    It 'leaves a file as it is for no steps, -NoClobber and -WhatIf' {
        $file = "$TestDrive/keep.psd1"
        $long | Export-SequencerProgram $file
        Assert-Failure InvalidArgument { @() | Export-SequencerProgram $file }
        Assert-Failure InvalidFile { $example | Export-SequencerProgram $file -NoClobber }
        $example | Export-SequencerProgram $file -WhatIf
        (Import-SequencerProgram $file).Text | Should -Be 'Wait 1h'
    }

    It 'starts, pauses and stops channels, also from piped status' {
        0..4 | ForEach-Object { $long | Set-SequencerProgram -Channel $_ }
        Start-Sequencer -Channel 1..3
        Suspend-Sequencer -Channel 2
        Start-Sequencer -Channel 1 3>&1 | Should -BeLike '*running already*'
        (Get-SequencerStatus).State | Should -Be Stop, Run, Pause, Run, Stop
        Get-SequencerStatus | Where-Object State -EQ Run | Stop-Sequencer
        $unit.Channels.State | Should -Be Stop, Stop, Pause, Stop, Stop
        Assert-Failure MoveTimeout { Wait-Sequencer -Channel 2 -Timeout 2s }
        (Stop-Sequencer -PassThru).State | Should -Be Stop, Stop, Stop, Stop, Stop
    }

    It 'replaces a running program only with -Force' {
        $long | Set-SequencerProgram -PassThru | Start-Sequencer
        Assert-Failure InvalidArgument { $long, $long | Set-SequencerProgram } -Like '*-Force*'
        Assert-Failure InvalidArgument { Clear-SequencerProgram } -Like '*-Force*'
        ($long, $long | Set-SequencerProgram -Force -PassThru).StepCount | Should -Be 2
    }

    It 'asks before it writes the EEPROM, and restores and starts what is saved' {
        $asked = Receive-Runspace (Start-Runspace { New-SequencerStep -Wait 1s | Set-SequencerProgram center -Save; Save-SequencerProgram center })
        $asked.Errors.Exception.Message -like '*-Confirm:$false*' | Should -HaveCount 2
        $unit.SaveCount | Should -Be 0

        $long | Set-SequencerProgram -Channel 2 -Name boot -RunAtStartup 3>&1 | Should -BeLike '*only once it is saved*'
        Save-SequencerProgram -Channel 2 -Confirm:$false
        (Clear-SequencerProgram -Channel 2 -PassThru -WarningAction Ignore).StepCount | Should -Be 0
        (Restore-SequencerProgram -Channel 2 -PassThru).Name | Should -Be boot
        Restart-FluidDevice center 3>&1 | Should -BeLike '*start-up*'
        (Get-SequencerStatus -Channel 2).State | Should -Be Run
    }

    It 'warns that a saved start-up program outlives <_>' -ForEach 'Clear-SequencerProgram', '$long | Set-SequencerProgram' {
        $change = [scriptblock]::Create($_)
        & $change 3>&1 | Should -BeNullOrEmpty
        $long | Set-SequencerProgram -RunAtStartup -Save -Confirm:$false
        & $change 3>&1 | Should -BeLike '*next power-on*Save-SequencerProgram*'
        & $change 3>&1 | Should -BeLike '*next power-on*'
        Save-SequencerProgram -Confirm:$false
        & $change 3>&1 | Should -BeNullOrEmpty
    }

    It 'says so when the power has failed between a start and the wait' {
        $long | Set-SequencerProgram -Save -Confirm:$false -PassThru | Start-Sequencer
        $simulator.PowerCycle()
        $null = Wait-Sequencer -WarningVariable warned -WarningAction SilentlyContinue
        $warned | Should -BeLike '*may have restarted*'
    }

    It 'uploads no If without its index, though a file with one still opens' {
        Set-Content "$TestDrive/if.psd1" "@{ Version = 1; Steps = @(@{ If = '48V200'; Operator = 'LessThan'; Value = 1; Then = 0; Else = 0 }) }"
        $steps = Import-SequencerProgram "$TestDrive/if.psd1"
        Assert-Failure InvalidArgument { $steps | Set-SequencerProgram } -Like '*Give Index*' -Device $center
        (New-SequencerStep -If 48V200 -Index 1 -Operator LessThan -Other S00176 -Then 0 -Else 0 | Test-SequencerProgram).Code | Should -Contain NoIndex
    }

    It 'uploads a loop inside a loop only when told to, from a rig too' {
        $steps = "@(@{ Wait = '1s' }, @{ Goto = 0; Count = 2 }, @{ Goto = 0; Count = 2 })"
        & ([scriptblock]::Create($steps)) | Set-SequencerProgram -AllowNestedLoops 3>&1 | Should -BeLike '*inside another loop*'
        $unit.Channels[0].StepCount | Should -Be 3

        $rig = "@{ Version = 1; Devices = @{ other = @{ Type = 'ControlCenter'; Port = 'COM9'; Programs = @{ 1 = @{ Steps = $steps; KEY } } } } }"
        Set-Content "$TestDrive/loop.psd1" $rig.Replace('KEY', '')
        $other = Connect-FluidRig "$TestDrive/loop.psd1" -Simulate
        Assert-Failure InvalidArgument { Set-FluidRig "$TestDrive/loop.psd1" -WarningAction Ignore } -Like '*AllowNestedLoops*'
        Set-Content "$TestDrive/loop.psd1" $rig.Replace('KEY', 'AllowNestedLoops = $true')
        $null = Set-FluidRig "$TestDrive/loop.psd1" -WarningAction Ignore
        (Get-FluidSimulator $other).Devices[0].Channels[1].StepCount | Should -Be 3
    }

    It 'warns of steps that failed, and lists them' {
        New-SequencerStep -SerialNumber A00544 -Command PRESS -Argument 1 | Set-SequencerProgram -Channel 1 3>&1 | Should -BeLike '*A00544 is not among*'
        (Start-Sequencer -Channel 1 -PassThru | Wait-Sequencer -WarningVariable warned -WarningAction SilentlyContinue).ErrorCount | Should -Be 1
        $warned | Should -BeLike '*Get-SequencerError*'
        Get-SequencerError | ForEach-Object { "$($_.Channel) $($_.Step) $($_.ErrorId)" } | Should -Be '1 0 NC'
    }

    It 'shows progress while it waits' {
        New-SequencerStep -Wait 10s | Set-SequencerProgram -PassThru | Start-Sequencer
        (Receive-Runspace (Start-Runspace { Wait-Sequencer center })).Progress.StatusDescription | Should -Contain 'Channel 0 at step 0 of 1'
    }

    It 'leaves the program running after Ctrl+C on a wait' {
        $null = Connect-FluidDevice -Type ControlCenter -Simulate -Name slow
        $long | Set-SequencerProgram slow -PassThru | Start-Sequencer
        $before = (Get-FluidSimulator slow).RequestCount
        Invoke-Interrupted { Wait-Sequencer slow } -When { (Get-FluidSimulator slow).RequestCount -gt $before + 8 }
        (Get-SequencerStatus slow 0).State | Should -Be Run
    }

    It 'leaves the channel empty after Ctrl+C on an upload' {
        $slow = (Connect-FluidDevice -Type ControlCenter -Simulate -Name slow | Get-FluidSimulator).Devices[0]
        Invoke-Interrupted { , (New-SequencerStep -Wait 1s) * 10000 | Set-SequencerProgram slow -Channel 1 } -When { $slow.Channels[1].StepCount -gt 3 }
        Wait-Until { $slow.Channels[1].StepCount -eq 0 }
        (Get-SequencerStatus slow 1).StepCount | Should -Be 0
    }
}
