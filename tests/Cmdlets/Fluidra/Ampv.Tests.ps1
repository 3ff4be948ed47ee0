Describe 'AMPV' {
    BeforeAll {
        function Get-SentWrite { Get-SentFrame pool | Where-Object { $_ -match '^.. (0F|10) ' } }
    }

    BeforeEach {
        $pool = Connect-FluidDevice -Type Ampv -Simulate -VirtualTime -Name pool
        $simulator = Get-FluidSimulator $pool
        $unit = $simulator.Devices[0]
    }

    AfterEach { Reset-Fluidics }

    It 'reads the status in one exchange, and settings and counters in five more' {
        $before = $simulator.RequestCount
        $status = Get-AmpvStatus pool
        $status.Mode, $status.IsPumpOn, $status.HasError, $status.Alarms, $status.TemperatureCelsius | Should -Be Filtration, $true, $false, None, 25
        $simulator.RequestCount - $before | Should -Be 1
        ($status | Get-AmpvConfiguration | Get-AmpvCounter).Backwashes | Should -Be 0
        $simulator.RequestCount - $before | Should -Be 6
    }

    It 'goes to <_> silently, by way of Filtration' -ForEach 'Closed', 'Filtration', 'Backwash', 'Rinse' {
        (Set-AmpvMode pool Circulation -PassThru).Mode | Should -Be Circulation
        Set-AmpvMode pool $_ | Should -BeNullOrEmpty
        $unit.RunCount($_) | Should -Be 1
        $unit.Mode | Should -Be $(if ($_ -eq 'Closed') { 'Closed' } else { 'Filtration' })
    }

    It 'returns at once with -NoWait, and bounds the wait with -Timeout' {
        $pool | Set-AmpvMode -Mode Backwash -NoWait
        $unit.RunCount('Backwash') | Should -Be 0
        Assert-Failure MoveTimeout { Set-AmpvMode pool Closed -Timeout 10s } -Like '*last seen in Backwash*'
    }

    It 'asks for waste in two frames' {
        Set-AmpvMode $pool Waste -Duration 1.5s -Confirm:$false
        $sent = Get-SentFrame $pool
        $sent | Should -Contain '0B 0F 02 15 00 01 01 01 63 09'
        $sent | Should -Contain '0B 0F 02 16 00 01 01 01 27 09'
        $unit.Mode, $unit.Holding(0x10) | Should -Be Filtration, 0
    }

    It 'keeps indefinite Waste until a stop' {
        Set-AmpvMode pool Waste -Indefinite -WatchdogTime 20s -Confirm:$false
        Set-FluidSimulator $simulator -Advance 5min
        $unit.Mode, $unit.Holding(0x10), $unit.Holding(0x11) | Should -Be Waste, 20, 1
        Stop-FluidDevice pool
        $unit.Mode, $unit.Holding(0x10) | Should -Be Filtration, 0
    }

    It 'warns that other units on the line feed the watchdog' {
        $null = Connect-FluidDevice -Type Ampv -Port $pool.Port -Address 12
        Set-AmpvMode pool Waste -Duration 1s -Confirm:$false 3>&1 | Should -BeLike '*feeds the valve*'
    }

    It 'reports a stall, and is of use again after a power cycle' {
        Set-FluidSimulator $simulator -Fault Stall -FaultCount 1
        Assert-Failure DeviceFault { Set-AmpvMode pool Closed } -Like '*MotorOverload*powered off and on*'
        (Get-AmpvAlarm pool | Where-Object IsActive).Alarm | Should -Be ClosedSwitch, MotorOverload
        (Get-FluidStatus pool).IsHealthy | Should -BeFalse
        Assert-Failure NotSupported { Restart-FluidDevice pool -Confirm:$false } -Device $pool
        Set-FluidSimulator $simulator -PowerCycle
        (Set-AmpvMode pool Closed -PassThru).Mode | Should -Be Closed
    }

    It 'names the four-port model' {
        $unit.IsFourPort = $true
        Assert-Failure NotSupported { Set-AmpvMode pool Circulation } -Like '*four-port*'
    }

    It 'clears only the alarms that are piped' {
        $unit.RaiseAlarm('Watchdog, MaintenanceDue')
        (Get-AmpvAlarm pool | Where-Object { $_.IsLatched -and -not $_.IsActive } | Clear-AmpvAlarm -PassThru).IsLatched | Should -Be $false
        $unit.LatchedAlarms | Should -Be MaintenanceDue
        Assert-Failure DeviceFault { Clear-AmpvAlarm pool } -Like '*still active*'
    }

    It 'writes every setting and gives it back under the same name' {
        $settings = @{
            BackwashTime = [timespan]'00:02:00'; RinseTime = [timespan]'00:00:30'; WatchdogTime = [timespan]'01:00:00'; WatchdogAction = 'Filtration'
            MaxBackwashesPerDay = 4; MaxDaysBetweenWashes = 14; PressureDetectionTime = [timespan]'00:00:10'
        }
        $row = Set-AmpvConfiguration pool @settings -PassThru | ConvertTo-Csv | ConvertFrom-Csv
        foreach ($name in $settings.Keys) { $row.$name | Should -Be "$($settings[$name])" }
    }

    It 'warns of a setting that may surprise' {
        Set-AmpvConfiguration pool -WatchdogTime 1h 3>&1 | Should -BeLike '*Closed*-WatchdogAction*'
        Set-AmpvConfiguration pool -PressureDetectionTime 2s 3>&1 | Should -BeLike '*under 7s*'
        Set-AmpvConfiguration pool -WatchdogTime 1h -WatchdogAction Filtration 3>&1 | Should -BeNullOrEmpty
    }

    It 'switches the pump in manual mode, and stops it without asking' {
        (Set-AmpvPump pool On -Confirm:$false -PassThru).IsManual | Should -BeTrue
        Assert-Failure InvalidArgument { Set-AmpvMode pool Backwash } -Like '*Set-AmpvPump*'
        (Receive-Runspace (Start-Runspace { Set-AmpvPump pool Off })).Errors | Should -BeNullOrEmpty
        (Get-AmpvPump pool).IsPumpOn | Should -BeFalse
        Set-AmpvPump pool Automatic
        $unit.IsManual, $unit.IsPumpOn | Should -Be $false, $true
    }

    It 'follows the valve to its new address and line when the replies are lost' {
        Set-FluidSimulator $simulator -Fault LostReply -FaultMatch '10 00 0' -FaultCount 2
        (Set-AmpvAddress pool -NewAddress 20 -Confirm:$false -PassThru).Address | Should -Be 20
        Set-AmpvCommunication pool -BaudRate 19200 -StopBits 2 -Confirm:$false
        $pool.Address, $pool.BaudRate, $pool.Parity, $pool.StopBits, $simulator.FaultCount | Should -Be 20, 19200, None, Two, 2
        (Get-AmpvStatus pool).Mode | Should -Be Filtration
    }

    It 'says where the valve is when the change waits for a power cycle' {
        $unit.ChangeTakesHold = 'AfterPowerCycle'
        $warning, $place = Set-AmpvAddress pool 20 -Confirm:$false -PassThru 3>&1
        $warning | Should -BeLike '*still answers as address 11*connect to it as address 20*'
        $place.Address, $place.NeedsPowerCycle | Should -Be 11, $true
    }

    It 'refuses an address that is taken' {
        $null = $simulator.AddDevice(20)
        Assert-Failure AddressInUse { Set-AmpvAddress pool 20 -Confirm:$false }
        Get-SentWrite | Should -BeNullOrEmpty
    }

    It 'reads and writes raw registers and coils' {
        $written = Write-AmpvRegister pool -Register 0x24 -Value 45, 10 -PassThru
        $written.Register + $written.Value | Should -Be 0x24, 0x25, 45, 10
        Write-AmpvRegister pool -Table Coil -Register 0x211 -Value $true
        Get-SentWrite | Should -Be '0B 10 00 24 00 02 04 00 2D 00 0A C1 92', '0B 0F 02 11 00 01 01 01 92 C9'
        (Read-AmpvRegister pool -Table Input -Register 0).Value | Should -Be 384
        (Get-Failure { Read-AmpvRegister pool 0x0C -Count 2 }).Exception.DeviceCode | Should -Be 2
    }

    It 'refuses before sending: <_>' -ForEach @(
        'Set-AmpvMode pool Waste', 'Set-AmpvMode pool InTransit', 'Set-AmpvMode pool Waste -Duration 30', 'Set-AmpvMode pool Waste -Duration $null',
        'Set-AmpvMode pool Waste -Duration 1s -NoWait', 'Set-AmpvMode pool Waste -Duration 1s -Indefinite', 'Set-AmpvMode pool Waste -Indefinite -WatchdogTime 0s',
        'Set-AmpvMode pool Backwash -Duration 30s', 'Set-AmpvMode pool Closed -Timeout 500',
        'Set-AmpvConfiguration pool', 'Set-AmpvConfiguration pool -RinseTime 10s -BackwashTime 641s', 'Set-AmpvConfiguration pool -RinseTime 1.5s',
        'Set-AmpvConfiguration pool -MaxBackwashesPerDay 2', 'Set-AmpvConfiguration pool -MaxDaysBetweenWashes "1,5"', 'Clear-AmpvAlarm pool None',
        'Set-AmpvAddress pool 0', 'Set-AmpvAddress pool 248', 'Set-AmpvAddress pool 12.5',
        'Set-AmpvCommunication pool', 'Set-AmpvCommunication pool -BaudRate 38400', 'Set-AmpvCommunication pool -Parity Odd',
        'Write-AmpvRegister pool 0x24 641', 'Write-AmpvRegister pool 0 1 -Table Input', 'Write-AmpvRegister pool 0x210 2 -Table Coil', 'Write-AmpvRegister pool 0 12 -PassThru'
    ) {
        Assert-Failure InvalidArgument ([scriptblock]::Create("$_ -Confirm:`$false")) -Like 'pool on sim://*' -Device $pool
    }

    It 'has no restart to offer, even under -WhatIf' {
        Assert-Failure NotSupported { Restart-FluidDevice pool -WhatIf } -Like '*Power it off*' -Device $pool
    }

    It 'refuses a read that fits no frame' {
        Assert-Failure InvalidArgument { Read-AmpvRegister pool 0 -Count 126 } -Device $pool
    }

    It 'asks first, and changes nothing when nobody can answer or under -WhatIf: <_>' -ForEach @(
        'Set-AmpvMode pool Waste -Duration 1s', 'Set-AmpvAddress pool 12', 'Set-AmpvCommunication pool -BaudRate 19200', 'Set-AmpvPump pool On', 'Set-AmpvPump pool Off',
        'Set-AmpvConfiguration pool -WatchdogAction Waste', 'Write-AmpvRegister pool 0 12', 'Write-AmpvRegister pool 1 1', 'Write-AmpvRegister pool 0x11 2',
        'Write-AmpvRegister pool 0x21 1', 'Write-AmpvRegister pool 0x215 1 -Table Coil', 'Write-AmpvRegister pool 0x217 1 -Table Coil'
    ) {
        $run = Receive-Runspace (Start-Runspace ([scriptblock]::Create("$_; $_ -WhatIf")))
        $run.Errors | Should -HaveCount 1
        $run.Errors[0].Exception.Message | Should -BeLike '*asks first*'
        Get-SentWrite | Should -BeNullOrEmpty
    }

    It 'changes nothing under -WhatIf: <_>' -ForEach 'Set-AmpvMode pool Backwash', 'Clear-AmpvAlarm pool', 'Set-AmpvConfiguration pool -RinseTime 5s', 'Set-AmpvPump pool Automatic', 'Write-AmpvRegister pool 0x24 5' {
        (Receive-Runspace (Start-Runspace ([scriptblock]::Create("$_ -WhatIf")))).Errors | Should -BeNullOrEmpty
        Get-SentWrite | Should -BeNullOrEmpty
    }

    It 'shows its outputs whole in 80 columns' {
        $unit.RaiseAlarm('DistributorSecuritySwitch, MotorOverload')
        (Get-AmpvStatus pool | Out-String -Width 80) -replace '\s' | Should -BeLike '*Filtration*DistributorSecuritySwitch,MotorOverload*'
        Get-AmpvAlarm pool | Out-String -Width 80 | Should -Match 'DistributorSecuritySwitch +True +True'
        Read-AmpvRegister pool 0x27 | Out-String -Width 80 | Should -Match 'Holding +0x27 +7 +0x0007'
        foreach ($output in (Get-AmpvCounter pool), (Get-AmpvConfiguration pool)) {
            $text = $output | Out-String -Width 80
            foreach ($name in $output.psobject.Properties.Name) { $text | Should -Match "(?m)^$name +: \S" }
        }
    }
}
