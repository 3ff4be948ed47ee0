Describe 'What the stop of a Control Center leaves' {
    BeforeEach {
        $center = Connect-FluidDevice -Type ControlCenter -Simulate -VirtualTime -Name center
        $simulator = Get-FluidSimulator $center
        $unit = $simulator.Devices[0]
    }

    AfterEach { Reset-Fluidics }

    It 'is a warning of Stop-FluidDevice' {
        Stop-FluidDevice center 3>&1 | Should -BeNullOrEmpty
        $null = $unit.AddModule('RotaValve', 'R00001')
        Stop-FluidDevice center 3>&1 | Should -BeLike '*not made safe*RotaValve R00001*'
    }

    It 'is told by a run that ends early' {
        $null = $unit.AddModule('RotaValve', 'R00001')
        $unit.GetModule('48V200').SupplyMillibar = 10
        Set-Content "$TestDrive/run.csv" 'At,Device,Action,Value', '0s,center,Pressure,200'
        $said = Invoke-FluidProtocol "$TestDrive/run.csv" -ErrorAction Continue 2>&1 3>&1
        "$($said | Where-Object { $_ -is [Management.Automation.WarningRecord] })" | Should -BeLike '*RotaValve R00001*'
        "$said" | Should -Not -BeLike '*Every device of the run is in its safe state*'
    }

    It 'is a suspended hub and a warning, where only a hub under a program is stopped' {
        $null = Connect-FluidDevice -Type ValveHub -Via center -SerialNumber V00001 -Name inlets
        Set-SequencerProgram center -PassThru -Build {
            New-SequencerStep -SerialNumber V00001 -Command VALVE -Argument 2, 1
            New-SequencerStep -Wait 1s
            New-SequencerStep -Goto 0 -Count 1000
        } | Start-Sequencer
        Stop-FluidDevice inlets 3>&1 | Should -BeLike '*channel 0 of center*Resume-ValveHub*'
        $simulator.Advance('00:00:05')
        $unit.GetModule('V00001').ValveHub.OpenValves.Count | Should -Be 0
    }

    It 'is a vented controller on a firmware that -Option chooses' {
        $other = Start-FluidSimulator ControlCenter -VirtualTime -Option @{
            PressureIndex = 'Refused'; LeavesDevsnUnanswered = $true; ModuleWithOddSerial = 'S00176'; SaveTime = '2s'
        }
        $null = Connect-FluidDevice -Type ControlCenter -Port $other.Port -Name other
        Set-ControlCenterPressure other -Millibar 80
        Stop-FluidDevice other
        $other.Devices[0].GetModule('48V200').PressureHistory | Should -Be 80, 0, 0
    }
}
