Describe 'Control Center' {
    BeforeEach {
        $center = Connect-FluidDevice -Type ControlCenter -Simulate -VirtualTime -Name center
        $unit = (Get-FluidSimulator $center).Devices[0]
        $controller = $unit.GetModule('48V200')
    }

    AfterEach { Reset-Fluidics }

    It 'has four valves of its own' {
        Set-ValveHubState center -Valve 1, 3 -State On
        (Get-ValveHubState center).State | Should -Be On, Off, On, Off
        (Get-ControlCenterStatus).OpenValves | Should -Be 1, 3
        Assert-Failure InvalidArgument { Set-ValveHubState center -Valve 5 -State On } -Device $center
    }

    It 'lists modules behind hubs, and pipes one into a connection' {
        Get-ControlCenterModule | ForEach-Object { "$($_.Parent) $($_.Channel) $($_.SerialNumber) $($_.ModuleType)" } |
            Should -Be 'M00072 1 X00008 Hub', 'X00008 1 S00176 SensorHub', 'X00008 2 V00001 ValveHub', 'M00072 2 48V200 PressureController'
        Get-ControlCenterModule -ModuleType ValveHub | Connect-FluidDevice -Type ValveHub -Name hub | Set-ValveHubState -Valve 16 -State On
        $unit.GetModule('V00001').ValveHub.OpenValves | Should -Be 16
    }

    It 'never switches its own valves in place of a module''s' {
        $module = Get-ControlCenterModule -ModuleType ValveHub
        Assert-Failure InvalidArgument { $module | Set-ValveHubState -Valve 1 -State On } -Like '*V00001*Connect-FluidDevice*' -Device $center
        Assert-Failure InvalidArgument { Invoke-ElveflowCommand center VALVS 15 -Write -SerialNumber $null } -Device $center
        ($module | Invoke-ElveflowCommand -Command VALVE -Write -Argument 2, 1).SerialNumber | Should -Be V00001
        $unit.GetModule('V00001').ValveHub.OpenValves | Should -Be 2
        $unit.OpenValves | Should -BeNullOrEmpty

        $hub = $module | Connect-FluidDevice
        ($module, $center, (Invoke-ElveflowCommand center FIRMV), $hub | Invoke-ElveflowCommand -Command DEVSN).Values | Should -Be V00001, M00072, M00072, V00001
    }

    It 'does not take the connector of a piped module for a sequencer channel' {
        0, 2 | ForEach-Object { New-SequencerStep -Wait 1h | Set-SequencerProgram -Channel $_ }
        $module = Get-ControlCenterModule -ModuleType PressureController
        ($module | Start-Sequencer -PassThru).Channel | Should -Be 0
        ($module | Start-Sequencer -Channel 2 -PassThru).Channel | Should -Be 2
        $module | Stop-Sequencer
        ($module | Get-SequencerStatus).State | Should -Be Stop, Stop, Stop, Stop, Stop
        ($module | Wait-Sequencer).Channel | Should -Be 0
    }

    It 'sets and reads pressures by serial number, by pipeline, or of the only controller' {
        Set-ControlCenterPressure -Millibar 12.5 | Should -BeNullOrEmpty
        $null = $unit.AddModule('PressureController', '48E300')
        (Set-ControlCenterPressure center -SerialNumber 48E300 -Millibar -40 -PassThru).Millibar | Should -Be (-40)
        $saved = $center | Get-ControlCenterPressure
        $saved.Millibar | Should -Be 12.5, -40
        Assert-Failure DeviceNotFound { $center | Set-ControlCenterPressure -Millibar 1 } -Like '*48V200, 48E300*'
        Get-ControlCenterModule -ModuleType PressureController | Set-ControlCenterPressure -Millibar 0
        (Get-ControlCenterPressure center '48E300', 48V200).Millibar | Should -Be 0, 0
        $saved | Set-ControlCenterPressure
        $controller.Millibar | Should -Be 12.5
    }

    It 'sends the same pressure under <_>' -ForEach 'en-US', 'de-DE' {
        $before = [cultureinfo]::CurrentCulture
        [cultureinfo]::CurrentCulture = $_
        try {
            foreach ($value in '1.5', 1.5, (0.1 + 0.2)) { Set-ControlCenterPressure center 48V200 $value }
            foreach ($value in '1,5', 1e-5, [double]::NaN, 1e6, $null, (1, 5)) {
                Assert-Failure InvalidArgument { Set-ControlCenterPressure center 48V200 -Millibar $value } -Device $center
                Assert-Failure InvalidArgument { New-SequencerStep -SerialNumber 48V200 -Command PRESS -Argument $value }
            }
            (New-SequencerStep -SerialNumber 48V200 -Command PRESS -Argument (0.1 + 0.2)).Argument | Should -BeExactly '0.3'
        }
        finally { [cultureinfo]::CurrentCulture = $before }
        (Get-SentText center) -like '*PRESS!*' -replace '.*:' | Should -BeExactly '1.50', '1.50', '0.30'
    }

    It 'refuses the serial number <_> before sending' -ForEach '48V20', '48V:00', "48V200`n<", '', $null {
        $serial = $_
        Assert-Failure InvalidArgument { Set-ControlCenterPressure center -SerialNumber $serial -Millibar 1 } -Device $center
        Assert-Failure InvalidArgument { Get-ControlCenterPressure center -SerialNumber $serial } -Device $center
        Assert-Failure InvalidArgument { Set-ControlCenterFeedback center 48V200 -Source $serial } -Device $center
    }

    It 'says which module is missing or of the wrong kind' {
        (Get-Failure { Get-ControlCenterPressure center A00544 }).Exception.DeviceCode | Should -Be NC
        Assert-Failure DeviceRefused { Set-ControlCenterPressure center S00176 10 } -Like '*S00176*D0*'
    }

    It 'sets the other controllers when one fails' {
        Set-ControlCenterPressure center 48V200 80
        (Set-ControlCenterPressure center A00544, 48V200 0 -PassThru -ErrorAction SilentlyContinue -ErrorVariable failures).SerialNumber | Should -Be 48V200
        $failures.Exception.DeviceCode | Should -Be NC
        $controller.Millibar | Should -Be 0
    }

    It 'pings modules and connects a feedback loop' {
        (Get-ControlCenterModuleStatus).SerialNumber | Should -Be S00176, V00001, 48V200
        (Get-ControlCenterModuleStatus center V00001).Values | Should -Be '00000'
        $null = $unit.AddModule('PressureController', '48V300')
        Set-ControlCenterFeedback center -SerialNumber 48V300 -Source 48V200
        (Get-SentText center)[-1] | Should -BeExactly '[48V300:CNECT!:01:48V200:0'
    }

    It 'changes nothing under -WhatIf' {
        Set-ControlCenterPressure -Millibar 10 -WhatIf
        Set-ControlCenterFeedback center 48V200 S00176 -WhatIf
        New-SequencerStep -Wait 1s | Set-SequencerProgram -Save -WhatIf
        'Start-Sequencer', 'Suspend-Sequencer', 'Stop-Sequencer', 'Clear-SequencerProgram', 'Save-SequencerProgram', 'Restore-SequencerProgram' | ForEach-Object { & $_ center -WhatIf }
        'EEPRS', 'SREST', 'S_A_W' | ForEach-Object { Invoke-ElveflowCommand center $_ -WhatIf }
        (Get-SentText center) -match '!|EEPRS|SREST|S_A_' | Should -BeNullOrEmpty
    }

    It 'completes modules that it has seen, without touching the line' {
        $null = Get-ControlCenterModule
        $before = @(Get-SentText center).Count
        $complete = { param($line) (TabExpansion2 $line $line.Length).CompletionMatches.ListItemText }
        & $complete 'Set-ControlCenterPressure center -SerialNumber ' | Should -Be 48V200
        & $complete 'New-SequencerStep -If S' | Should -Be S00176
        & $complete 'New-SequencerStep -Command VAL' | Should -Be VALVE, VALVS
        & $complete 'Set-SequencerProgram c' | Should -Be center
        Get-SentText center | Should -HaveCount $before
    }

    It 'returns from Ctrl+C while a pressure settles' {
        $slow = Connect-FluidDevice -Type ControlCenter -Simulate -Name slow
        (Get-FluidSimulator $slow).Devices[0].GetModule('48V200').SupplyMillibar = 20
        Invoke-Interrupted { Set-ControlCenterPressure slow 48V200 500 -Timeout 1h } -When { (Get-SentText slow) -like '*PRESS[?]*' }
        (Set-ControlCenterPressure slow 48V200 0 -PassThru).Millibar | Should -Be 0
    }

    It 'works through a pseudo-terminal, in the other readings too: <_>' -ForEach $false, $true {
        Assert-PseudoTerminal
        $readings = @{ ValvesCountFromZero = -not $_; StepCommandComesFirst = $_; RoutedRepliesRepeatSerial = $_; HasShortSerialCommand = $_; SendsCarriageReturn = $_ }
        $simulator = Start-FluidSimulator ControlCenter -Transport Pty -Option $readings
        $null = Connect-FluidDevice ControlCenter $simulator.Port -Name real -Timeout 10s
        Set-ValveHubState real -Valve 1 -State On
        $simulator.Devices[0].OpenValves | Should -Be 1
        (New-SequencerStep -Valve 2), (New-SequencerStep -SerialNumber 48V200 -Command PRESS -Argument 75) | Set-SequencerProgram real -Channel 3
        (Start-Sequencer real 3 -PassThru | Wait-Sequencer).State | Should -Be Stop
        (Get-FluidStatus real).Summary | Should -Be 'On: 2; modules: 4; 48V200 75 mbar'
        Stop-FluidDevice real
        (Get-FluidStatus real).Summary | Should -Be 'All valves off; modules: 4'
    }
}
