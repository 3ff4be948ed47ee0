Describe 'Valve Hub' {
    BeforeEach {
        $hub = Connect-FluidDevice -Type ValveHub -Simulate -VirtualTime -Name hub
        $unit = (Get-FluidSimulator $hub).Devices[0]
    }

    AfterEach { Reset-Fluidics }

    It 'sets valves silently and reads them back as objects' {
        Set-ValveHubState hub -Valve 1, 4 -State On | Should -BeNullOrEmpty
        $unit.OpenValves | Should -Be 1, 4
        $valves = Get-ValveHubState hub
        $valves | Should -HaveCount 16
        ($valves | Where-Object State -EQ On).Valve | Should -Be 1, 4
        (Get-ValveHubState hub -Valve 4, 2).State | Should -Be On, Off
        (Get-ValveHubStatus).OpenValves | Should -Be 1, 4
    }

    It 'closes the others with -Exclusive, and writes a register as given' {
        Set-ValveHubState hub -Valve 1..3 -State On
        (Set-ValveHubState hub -Valve 7 -State On -Exclusive -PassThru).Valve | Should -Be 7
        $unit.OpenValves | Should -Be 7
        Set-ValveHubState hub -Register 22
        Get-SentText hub | Should -Contain '<VALVS!:22'
    }

    It 'takes valves and states from piped rows' {
        Set-ValveHubState hub -Valve 2, 9 -State On
        $saved = Get-ValveHubState hub
        $saved | Where-Object State -EQ On | Set-ValveHubState -State Off
        $unit.OpenValves | Should -BeNullOrEmpty
        $saved | ConvertTo-Csv | ConvertFrom-Csv | Set-ValveHubState
        $unit.OpenValves | Should -Be 2, 9
        Assert-Failure InvalidArgument { $saved | Set-ValveHubState -Exclusive } -Device $hub
    }

    It 'suspends and resumes' {
        Set-ValveHubState hub -Valve 1 -State On
        (Suspend-ValveHub hub -PassThru).IsSuspended | Should -BeTrue
        Assert-Failure DeviceRefused { Set-ValveHubState hub -Valve 1 -State On } -Like '*Resume-ValveHub*'
        (Resume-ValveHub hub -PassThru).IsSuspended | Should -BeFalse
    }

    It 'restarts' {
        Set-ValveHubState hub -Valve 1 -State On
        Restart-FluidDevice hub
        $unit.ResetCount | Should -Be 1
        $unit.OpenValves | Should -BeNullOrEmpty
    }

    It 'sends raw commands, with their numbers as typed' {
        (Invoke-ElveflowCommand hub VALVE -Write -Argument 4, 1).Values | Should -Be '04', '01'
        Invoke-ElveflowCommand hub VALVE -Argument 04
        (Get-SentText hub)[-1] | Should -Be '<VALVE?:04'
        Assert-Failure InvalidArgument { Invoke-ElveflowCommand hub VALVE -Write -Argument 1, ([double]::NaN) } -Device $hub
        (Invoke-ElveflowCommand hub -Command firmv -WhatIf).Values | Should -Be 'v01.03.01'
        (Get-Failure { Invoke-ElveflowCommand hub VALVE 17 }).Exception.DeviceCode | Should -Be 'C0'
    }

    It 'refuses valve <_> before sending' -ForEach 17, 0, -1, 2.6, '1,5', 'Buffer', '' {
        $valve = $_
        Assert-Failure InvalidArgument { Set-ValveHubState hub -Valve 1, $valve -State On } -Like 'hub on sim://*' -Device $hub
        Assert-Failure InvalidArgument { Get-ValveHubState hub -Valve $valve } -Device $hub
    }

    It 'refuses a $null valve and a register that does not fit' {
        Assert-Failure InvalidArgument { Get-ValveHubState hub -Valve $null } -Device $hub
        Assert-Failure InvalidArgument { Set-ValveHubState hub -Register 65536 } -Device $hub
    }

    It 'works through a pseudo-terminal when the first valve is the top bit: <_>' -ForEach $true, $false {
        Assert-PseudoTerminal
        $simulator = Start-FluidSimulator ValveHub -Transport Pty -Option @{ FirstValveIsTopBit = $_ }
        $real = Connect-FluidDevice ValveHub $simulator.Port
        $real | Set-ValveHubState -Valve 1, 4 -State On
        $real | Set-ValveHubState -Valve 2, 3 -State On -Exclusive
        $simulator.Devices[0].OpenValves | Should -Be 2, 3
        ($real | Get-ValveHubState | Where-Object State -EQ On).Valve | Should -Be 2, 3
    }
}
