Write-Title 'Elveflow Control Center'
Show { Connect-FluidDevice -Type ControlCenter -Simulate -Name center | Get-ControlCenterModule }
Show {
    @(
        New-SequencerStep -Label pulse -SerialNumber 48V200 -Command PRESS -Argument 100
        New-SequencerStep -Wait 100ms
        New-SequencerStep -SerialNumber 48V200 -Command PRESS -Argument 25
        New-SequencerStep -Wait 100ms
        New-SequencerStep -Goto pulse -Count 2
    ) | Set-SequencerProgram center -Name pulses
}
Show { Start-Sequencer center -PassThru | Wait-Sequencer }
Show { Get-ControlCenterPressure center }
