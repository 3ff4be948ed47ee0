Describe 'Find-FluidDevice' {
    AfterEach { Reset-Fluidics }

    It 'finds all five families, and its output connects them' {
        $types = 'ValveHub', 'ControlCenter', 'Mvp', 'Ampv', 'Xavitech'
        $simulators = $types | ForEach-Object { Start-FluidSimulator -Type $_ -VirtualTime }
        $found = $simulators | Find-FluidDevice -WarningVariable warnings
        ($found | Where-Object Via -EQ $null).Type | Should -Be $types
        $warnings | Should -BeNullOrEmpty

        $devices = $found | Connect-FluidDevice -ErrorAction Stop
        $devices.SerialNumber | Should -Be $found.SerialNumber
        ($devices | Where-Object Via).Type | Should -Contain ValveHub
    }

    It 'keeps what it found through a CSV file' {
        $port = (Start-FluidSimulator -Type Ampv -Address 12, 19 -BaudRate 19200 -Parity None -StopBits Two -VirtualTime).Port
        $rows = Find-FluidDevice $port -Type Ampv | ConvertTo-Csv | ConvertFrom-Csv
        $rows | Connect-FluidDevice | ForEach-Object { "$($_.Address) $($_.BaudRate) $($_.StopBits)" } | Should -Be '12 19200 Two', '19 19200 Two'
        $rows | Find-FluidDevice | ForEach-Object Address | Should -Be 12, 19
    }

    It 'reads addresses as the units show them' {
        $port = (Start-FluidSimulator -Type Mvp -Address 1, 10, 14 -VirtualTime).Port
        Find-FluidDevice $port -Address A, 14 | ForEach-Object Address | Should -Be 10, 14
    }

    It 'finds <_> through a pseudo-terminal, and frees it for the connection' -ForEach 'ValveHub', 'ControlCenter', 'Mvp', 'Ampv', 'Xavitech' {
        Assert-PseudoTerminal
        $simulator = Start-FluidSimulator -Type $_ -Transport Pty
        $address = if ($null -ne $simulator.Address) { @{ Address = $simulator.Address } } else { @{} }
        $devices = Find-FluidDevice $simulator.Port -Type $_ @address -Timeout 20s | Connect-FluidDevice -Timeout 20s
        $devices[0].Type | Should -Be $_
    }

    It 'warns of two units on one address, and of a silent port' {
        $twins = Start-FluidSimulator -Type Ampv -Address 11, 11 -VirtualTime
        $hidden = Start-FluidSimulator -Type Ampv -Address 99 -VirtualTime
        $twins, $hidden | Find-FluidDevice -WarningVariable warnings -WarningAction SilentlyContinue | Should -BeNullOrEmpty
        $warnings | Should -HaveCount 2
        $warnings[0].Message | Should -BeLike "$($twins.Port): *two units on one address*"
        $warnings[1].Message | Should -BeLike "$($hidden.Port): No device answered*"
    }

    It 'goes on past a port that is missing or misspelt' {
        $port = (Start-FluidSimulator -Type ValveHub -VirtualTime).Port
        (Find-FluidDevice COM250, tcp://nameonly, $port -ErrorVariable errors -ErrorAction SilentlyContinue).Type | Should -Be ValveHub
        $errors.FullyQualifiedErrorId -replace ',.*' | Should -Be InvalidArgument, PortNotFound
    }

    It 'refuses <Like> before anything is sent' -ForEach @(
        @{ Given = @{ Address = 300 }; Like = '*fits no device*' }
        @{ Given = @{ Address = $null }; Like = 'Address *' }
        @{ Given = @{ Address = @() }; Like = 'Address is empty*' }
        @{ Given = @{ Timeout = 500 }; Like = '*has no unit*' }
        @{ Given = @{ BaudRate = 0 }; Like = 'BaudRate 0*' }
        @{ Given = @{ Type = 'Ampv'; Protocol = 'Can' }; Like = '*does not speak*' }
    ) {
        $simulator = Start-FluidSimulator -Type Ampv -VirtualTime
        Assert-Failure InvalidArgument { Find-FluidDevice $simulator.Port @Given } $Like
        $simulator.RequestCount | Should -Be 0
    }

    It 'does nothing on an empty pipeline' {
        @() | Find-FluidDevice -ErrorAction Stop -WarningAction Stop | Should -BeNullOrEmpty
    }

    It 'ends on Ctrl+C, and leaves the port free' {
        $simulator = Start-FluidSimulator -Type Ampv -Address 200
        Invoke-Interrupted { param($Port) Find-FluidDevice $Port -Timeout 1min } -ArgumentList $simulator.Port -When { $simulator.RequestCount }
        Wait-Until { Connect-FluidDevice Ampv $simulator.Port -Address 200 -ErrorAction SilentlyContinue }
        (Get-FluidDevice).Address | Should -Be 200
    }
}

Describe 'Test-FluidDevice' {
    AfterEach { Reset-Fluidics }

    It 'checks each device of a read-only rig, and survives a CSV file' {
        $devices = 'ValveHub', 'ControlCenter', 'Mvp', 'Ampv', 'Xavitech' | ForEach-Object { Connect-FluidDevice -Type $_ -Simulate -VirtualTime -ReadOnly }
        $checks = $devices | Test-FluidDevice -ErrorAction Stop | ConvertTo-Csv | ConvertFrom-Csv
        ($checks | Where-Object Check -EQ Identity).Device | Should -Be $devices.Name
        $checks | Where-Object Result -EQ Fail | Should -BeNullOrEmpty
        $checks[0].Detail | Should -BeLike "Fluidics $((Get-Module Fluidics)[0].Version), PowerShell $($PSVersionTable.PSVersion), *"
    }

    It 'reads the status as often as it is told to' {
        $pool = Connect-FluidDevice -Type Ampv -Simulate -VirtualTime
        (Test-FluidDevice -Count 7 | Where-Object Check -EQ 'Line quality').Detail | Should -BeLike '7 of 7 requests answered*'
        Assert-Failure InvalidArgument { Test-FluidDevice -Count 0 } 'Count 0*' -Device $pool
    }

    It 'ends on Ctrl+C, and leaves the connection usable' {
        $pool = Connect-FluidDevice -Type Ampv -Simulate -Name pool
        $simulator = Get-FluidSimulator $pool
        Invoke-Interrupted { Test-FluidDevice pool -Count 100000 } -When { $simulator.RequestCount -gt 5 }
        (Get-FluidStatus pool).IsHealthy | Should -BeTrue
    }
}

Describe 'Get-FluidPort' {
    It 'finds each port that it lists under both of its names' {
        $ports = @(Get-FluidPort -ErrorAction Stop)
        @($ports | Get-FluidPort).Count | Should -Be $ports.Count
        foreach ($port in $ports) { (Get-FluidPort $port.StableName).Port | Should -Be $port.Port }
    }

    It 'is silent for a wildcard that fits nothing, and says so for a name' {
        Get-FluidPort 'nothing*' -ErrorAction Stop | Should -BeNullOrEmpty
        Assert-Failure PortNotFound { Get-FluidPort COM250 } "There is no serial port 'COM250'. This machine has *"
    }
}
