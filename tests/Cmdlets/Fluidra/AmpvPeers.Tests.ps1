Describe 'AMPV and programs that others wrote' {
    AfterEach { Reset-Fluidics }

    Context 'The cmdlets against a pymodbus <Framing> server' -ForEach @{ Framing = 'RTU' }, @{ Framing = 'TCP' } {
        BeforeEach {
            $cable = $server = $null
            Assert-Peer -PythonModule pymodbus
            $script = Join-Path $PSScriptRoot pymodbus_valve.py
            if ($Framing -eq 'TCP') {
                $server = Start-Peer /usr/bin/python3 $script, tcp
                $near = "modbus-tcp://127.0.0.1:$(Read-PeerLine $server)"
            }
            else {
                Assert-PseudoTerminal
                Assert-Peer socat
                $near, $far = 'near', 'far' | ForEach-Object { Join-Path $TestDrive "$_$([guid]::NewGuid())" }
                $cable = Start-Peer socat "pty,rawer,link=$near", "pty,rawer,link=$far"
                Wait-Until { (Test-Path $near) -and (Test-Path $far) }
                $server = Start-Peer /usr/bin/python3 $script, $far
                Read-PeerLine $server | Should -Be ready
            }
            $pool = Connect-FluidDevice -Type Ampv -Port $near -Name pool -Timeout 30s
        }

        AfterEach {
            Reset-Fluidics
            Stop-Peer $server
            Stop-Peer $cable
        }

        It 'reads, writes and is refused' {
            $pool.SerialNumber, $pool.Firmware | Should -Be '68874', '5'
            $status = Get-AmpvStatus pool
            $status.Mode, $status.Inputs, $status.HoursSinceBackwash, $status.HoursToBackwash, $status.HoursSinceWaste, $status.TemperatureCelsius |
                Should -Be Filtration, 'FiltrationSwitch, PumpSolenoid', 17, 151, 0x1113, 31
            $counters = Get-AmpvCounter pool
            $counters.PressureSwitchTrips, $counters.MotorOverloadErrors | Should -Be 480, 660
            (Get-AmpvAlarm pool | Where-Object IsLatched).Alarm | Should -Be ClosedSwitch, Watchdog
            (Read-AmpvRegister pool -Table Coil 0x200 -Count 16 | Where-Object Value).Register | Should -Be 0x200, 0x20F
            (Read-AmpvRegister pool -Table Discrete 0x1F -Count 13 | Where-Object Value).Register | Should -Be 0x21, 0x2A
            Assert-Failure DeviceRefused { Read-AmpvRegister pool 0x10 -Count 4 } -Like '*exception 2*'

            $set = Set-AmpvConfiguration pool -BackwashTime 45s -RinseTime 10s -PassThru
            Read-PeerLine $server | Should -Be '16 0x24 45 10'
            $set.RinseTime.TotalSeconds, $set.MaxBackwashesPerDay, $set.ProductCode | Should -Be 10, 4, 88
            Clear-AmpvAlarm pool
            Read-PeerLine $server | Should -Be "15 0x200$(' 0' * 16)"
            (Set-AmpvPump pool Off -Confirm:$false -PassThru).IsPumpOn | Should -BeFalse
            Read-PeerLine $server | Should -Be '15 0x217 1'
        }

        It 'moves through the modes and Waste' {
            Set-AmpvMode pool Backwash
            (Set-AmpvMode pool Closed -PassThru).Mode | Should -Be Closed
            Set-AmpvMode pool Waste -Duration 100ms -Confirm:$false
            Write-AmpvRegister pool 0x26 1
            $writes = do { ($line = Read-PeerLine $server) } until ($line -eq '16 0x26 1')

            # Filtration may be asked for more than once.
            $writes | Get-Unique | Should -Be '15 0x211 1', '15 0x214 1', '15 0x210 1', '16 0x10 60 1', '15 0x215 1', '15 0x216 1', '15 0x210 1', '16 0x10 0 0', '16 0x26 1'
        }

        It 'does not take a chlorinator for a valve' {
            Assert-Failure WrongDevice { Connect-FluidDevice -Type Ampv -Port $near -Address 2 -Timeout 30s }
        }

        It 'brings a valve out of Waste though its maintenance alarm has set the error bit' {
            $worn = Connect-FluidDevice -Type Ampv -Port $near -Address 3 -Timeout 30s
            (Set-AmpvMode $worn Filtration -PassThru -ErrorAction Stop).Mode | Should -Be Filtration
            Read-PeerLine $server | Should -Be '15 0x210 1'
        }

        if ($Framing -eq 'TCP') {
            It 'searches, exports a rig and reads a trace back' {
                Disconnect-FluidDevice pool
                $found = Find-FluidDevice -Port $near -Timeout 30s
                $found | ForEach-Object { "$($_.Address) $($_.SerialNumber)" } | Should -Be '11 68874', '12 68875'
                Assert-Failure NoReply { Connect-FluidDevice -Type Ampv -Port $near -Address 13 -Timeout 30s } -Like '*exception 11*'

                $rig, $trace = 'gateway.psd1', 'gateway.jsonl' | ForEach-Object { Join-Path $TestDrive $_ }
                $null = $found | Connect-FluidDevice -Timeout 30s -TracePath $trace
                Export-FluidRig $rig
                Get-FluidDevice | Disconnect-FluidDevice
                (Import-FluidTrace $trace).Text | Should -Contain 'unit 12: read holding 0x00-0x0C'
                (Connect-FluidRig $rig).Port | Should -Be $near, $near
                Test-FluidRig $rig | Should -BeNullOrEmpty
                Get-FluidDevice | Test-FluidDevice | Where-Object Result -EQ Fail | Should -BeNullOrEmpty
            }
        }

        if ($Framing -eq 'RTU') {
            It 'follows a new address and line' {
                Disconnect-FluidDevice pool
                $pool = Connect-FluidDevice -Type Ampv -Port $near -Name pool -Timeout 2s -RetryCount 0
                Set-AmpvAddress pool 20 -Confirm:$false
                Set-AmpvCommunication pool -BaudRate 19200 -Confirm:$false
                $stored = Get-AmpvConfiguration pool
                $pool.Address, $pool.BaudRate, $stored.Address, $stored.BaudRate, $stored.Parity | Should -Be 20, 19200, 20, 19200, Even
            }
        }
    }

    Context 'mbpoll against the simulator on <Transport>' -ForEach @{ Transport = 'Pty' }, @{ Transport = 'ModbusTcp' } {
        BeforeAll {
            # mbpoll writes a single value with function 5 or 6, which the valve lacks, so these tests write two or more.
            function Invoke-Mbpoll([int] $Table, [int] $Register, [int] $Count, [int[]] $Value, [int] $Unit = 11) {
                $ErrorActionPreference = 'Continue'
                $target, $mode = $simulator.Port, @('-m', 'rtu', '-b', 9600, '-P', 'none')
                if ($Transport -eq 'ModbusTcp') { $target, $mode = '127.0.0.1', @('-m', 'tcp', '-p', ([uri] $target).Port) }
                $tail = if ($Value) { @($target) + $Value } else { '-c', $Count, $target }
                $text = mbpoll @mode -a $Unit -0 -1 -o 10 -t $Table -r $Register @tail 2>&1 | ForEach-Object ToString
                if ($LASTEXITCODE -ne 0) { throw "$($text -match 'failed')" }
                $text -match '^\[\d+\]:' -replace '^\S+\s+(\d+).*', '$1'
            }
        }

        BeforeEach {
            if ($Transport -eq 'Pty') { Assert-PseudoTerminal }
            Assert-Peer mbpoll
            $simulator = Start-FluidSimulator Ampv -Transport $Transport -Speed 0.01 -SerialNumber 68874
            $unit = $simulator.Devices[0]
        }

        It 'reads all four tables' {
            $unit.RaiseAlarm('MaintenanceDue')
            Invoke-Mbpoll 3 0 7 | Should -Be 384, 2048, 1026, 0, 0, 0, 25
            Invoke-Mbpoll 4 7 4 | Should -Be 4, 5, 1, 0x0D0A
            -join (Invoke-Mbpoll 0 0x200 16) | Should -Be '0000000000010000'
            -join (Invoke-Mbpoll 1 0 10) | Should -Be '0000000110'
        }

        It 'sets the times and runs a backwash' {
            Invoke-Mbpoll 4 0x24 -Value 45, 10
            Invoke-Mbpoll 0 0x210 -Value 0, 1
            $states = foreach ($pause in '3s', '44s', '5s', '5s', '8s', '10s') {
                Set-FluidSimulator $simulator -Advance $pause
                Invoke-Mbpoll 3 0 1
            }
            $states | Should -Be 1536, 1152, 1536, 1408, 1536, 384
            Invoke-Mbpoll 4 0x32 2 | Should -Be 1, 1
        }

        It 'is refused what the valve lacks' {
            { Invoke-Mbpoll 4 0x24 -Value 30 } | Should -Throw '*Illegal function*'
            { Invoke-Mbpoll 0 0x211 -Value 1 } | Should -Throw '*Illegal function*'
            { Invoke-Mbpoll 4 0x0C 2 } | Should -Throw '*Illegal data address*'
        }

        if ($Transport -eq 'ModbusTcp') {
            It 'is told of a unit that is not there, and shares the gateway' {
                { Invoke-Mbpoll 3 0 1 -Unit 12 } | Should -Throw '*Target device failed to respond*'
                $pool = Connect-FluidDevice -Type Ampv -Port $simulator.Port -Timeout 30s
                Invoke-Mbpoll 4 0x24 -Value 45, 10
                (Get-AmpvConfiguration $pool).BackwashTime.TotalSeconds | Should -Be 45
            }
        }
    }

    It 'drives two simulated valves on one <_> port' -ForEach 'Pty', 'ModbusTcp' {
        if ($_ -eq 'Pty') { Assert-PseudoTerminal }
        $simulator = Start-FluidSimulator Ampv -Transport $_ -Address 11, 12 -Speed 5
        $valves = 11, 12 | ForEach-Object { Connect-FluidDevice -Type Ampv -Port $simulator.Port -Address $_ -Timeout 30s }
        $valves[1] | Set-AmpvMode -Mode Circulation
        ($valves | Get-AmpvStatus).Mode | Should -Be Filtration, Circulation
    }
}
