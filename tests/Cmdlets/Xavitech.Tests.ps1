Describe 'Xavitech pump' {
    BeforeEach {
        $pump = Connect-FluidDevice -Type Xavitech -Simulate -VirtualTime -Name pump
        $simulator = Get-FluidSimulator $pump
        $unit = $simulator.Devices[0]
    }

    AfterEach { Reset-Fluidics }

    It 'is set, started and stopped silently, and read back' {
        Set-XavitechPump pump -MaxCurrent 100 -StrokeDelay 5000 | Should -BeNullOrEmpty
        Start-XavitechPump pump | Should -BeNullOrEmpty
        $unit.IsPumping | Should -BeTrue
        $status = Get-XavitechStatus
        $status.Device, $status.Firmware, $status.MaxCurrent, $status.StoredMaxCurrent, $status.StrokeDelay | Should -Be pump, '35.0', 100, 255, 5000
        ($status | Stop-XavitechPump -PassThru).Name | Should -Be pump
        $unit.IsPumping | Should -BeFalse
        Get-SentFrame pump | Select-Object -Last 2 | Should -Be '00 00 00 00 00 7A 81 00 00 FB', '00 00 00 00 00 25 81 00 00 A6'
    }

    It 'keeps a stored max current through a restart, with the EEPROM locked again' {
        (Set-XavitechPump pump -MaxCurrent 90 -StrokeDelay 0 -Persist -Confirm:$false -PassThru).StoredMaxCurrent | Should -Be 90
        $unit.IsEepromUnlocked | Should -BeFalse
        Restart-FluidDevice pump -WarningAction Ignore
        (Get-FluidStatus pump).Summary | Should -Be 'Max current 90, stroke delay 1000'
    }

    It 'is stopped by Stop-FluidDevice' {
        Start-XavitechPump pump
        Stop-FluidDevice -All
        $unit.IsPumping | Should -BeFalse
    }

    It 'reads and writes memory, with bytes that index as bytes and print as hex' {
        (Send-XavitechFrame pump -Offset 382 -Data 0x88, 19).Reply | Should -Be 0xA5
        $read = Send-XavitechFrame pump -Memory Ram -Offset 0x17E -Count 2
        $read.Data[0] + 256 * $read.Data[1] | Should -Be 5000
        $row = $read | ConvertTo-Csv | ConvertFrom-Csv
        $row.Request, $row.Reply, $row.Data | Should -Be '00 00 00 00 01 7E 01 00 00 80', '88 13 9B', '88 13'
        $read | Out-String -Width 80 | Should -Match 'pump +00 00 00 00 01 7E 01 00 00 80 +88 13 9B +88 13'

        $null = Send-XavitechFrame pump -Memory Eeprom -Offset 100 -Data (1..64) -Confirm:$false
        (Send-XavitechFrame pump -Memory Eeprom -Offset 100 -Count 64).Data | Should -Be (1..64)
    }

    It 'sends a whole frame given as numbers, as hex or as earlier output' {
        $first = Send-XavitechFrame pump -Bytes 0, 0, 0, 0, 192, 0, 1, 0, 0, 193
        $first.Data | Should -Be 221
        (Send-XavitechFrame pump -Bytes '00 00 00 00 C0 00 01 00 00 C1').Data | Should -Be 221
        (Send-XavitechFrame pump -Bytes $first.Request).Data | Should -Be 221
        Assert-Failure DeviceRefused { Send-XavitechFrame pump -Bytes '00 00 00 00 40 09 81 64 00 2E' -Confirm:$false } -Like '*RAM 327*'
    }

    It 'asks first for <_>' -ForEach @(
        'Set-XavitechPump pump -MaxCurrent 90 -StrokeDelay 7 -Persist'
        'Send-XavitechFrame pump -Memory Eeprom -Offset 9 -Data 90, 0'
        'Send-XavitechFrame pump -Offset 326 -Data 0, 1'
        'Send-XavitechFrame pump -Bytes 0, 0, 0, 0, 1, 71, 129, 1, 0, 202'
        'Send-XavitechFrame pump -Bytes 0, 0, 0, 0, 64, 9, 129, 100, 0, 46'
    ) {
        $sent = $simulator.RequestCount
        $result = Receive-Runspace (Start-Runspace ([scriptblock]::Create($_)))
        $result.Errors[0].Exception.Message | Should -BeLike '*asks first*EEPROM*'
        $simulator.RequestCount | Should -Be $sent
    }

    It 'only reads under -WhatIf' {
        Start-XavitechPump pump -WhatIf
        Stop-XavitechPump pump -WhatIf
        Set-XavitechPump pump -MaxCurrent 9 -Persist -WhatIf
        Send-XavitechFrame pump -Offset 382 -Data 1 -WhatIf
        Send-XavitechFrame pump -Bytes 0, 0, 0, 0, 128, 0, 1, 0, 0, 129 -WhatIf
        (Send-XavitechFrame pump -Offset 570 -WhatIf).Data | Should -Be 255, 0
        $unit.WriteCount + $unit.ResetCount | Should -Be 0
    }

    It 'refuses <Command>' -ForEach @(
        @{ Command = 'Set-XavitechPump pump'; Like = '*Nothing is to be set*' }
        @{ Command = 'Set-XavitechPump pump -MaxCurrent 0'; Like = '*1 to 255*' }
        @{ Command = 'Set-XavitechPump pump -MaxCurrent 256'; Like = '*1 to 255*' }
        @{ Command = "Set-XavitechPump pump -MaxCurrent '1,5'"; Like = '*whole number*' }
        @{ Command = 'Set-XavitechPump pump -MaxCurrent 100 -StrokeDelay 65536'; Like = '*0 to 65535*' }
        @{ Command = 'Set-XavitechPump pump -StrokeDelay 2s'; Like = '*whole number*' }
        @{ Command = 'Set-XavitechPump pump -StrokeDelay $null'; Like = '*whole number*' }
        @{ Command = 'Set-XavitechPump pump -StrokeDelay 5 -Persist'; Like = '*Give -MaxCurrent*' }
        @{ Command = 'Send-XavitechFrame pump -Offset 0 -Count 65'; Like = '*1 to 64*' }
        @{ Command = 'Send-XavitechFrame pump -Offset 16384 -Count 1'; Like = '*0 to 16383*' }
        @{ Command = 'Send-XavitechFrame pump -Offset 0 -Data @()'; Like = '*1 to 64*' }
        @{ Command = 'Send-XavitechFrame pump -Offset 0 -Data 1, 256'; Like = '*0 to 255*' }
        @{ Command = 'Send-XavitechFrame pump -Offset 0 -Data 1.5'; Like = '*whole number*' }
        @{ Command = "Send-XavitechFrame pump -Offset 0 -Data '220 0'"; Like = '*pairs of hex digits*' }
        @{ Command = 'Send-XavitechFrame pump -Bytes 0, 0, 0, 0, 0, 122, 129, 220, 0, 0'; Like = '*add up to D7 (215)*' }
    ) {
        Assert-Failure InvalidArgument ([scriptblock]::Create($Command)) -Like $Like -Device $pump
    }

    It 'tells pumps on one line apart, and warns of a frame for another' {
        $line = Start-FluidSimulator -Type Xavitech -Address 1, 2 -SerialNumber 501, 502 -VirtualTime
        $null = Connect-FluidDevice -Type Xavitech -Port $line.Port -Address 1 -Name feed
        (Connect-FluidDevice -Type Xavitech -Port $line.Port -SerialNumber 502 -Name drain).SerialNumber | Should -Be 502
        Start-XavitechPump drain
        $line.Devices.IsPumping | Should -Be $false, $true

        $null = Send-XavitechFrame feed -Bytes 0, 0, 0, 0, 128, 0, 1, 0, 0, 129 -WarningVariable warned -WarningAction SilentlyContinue
        $warned | Should -BeLike '*for every pump*NetID 1*'
        $line.Devices.ResetCount | Should -Be 1, 1
    }

    It 'locks the EEPROM again after Ctrl+C' {
        $slow = Connect-FluidDevice -Type Xavitech -Simulate -Name slow -Timeout 10min
        $line = Get-FluidSimulator $slow
        $lost = [Fluidics.Simulation.FaultRule]::new('LostRequest')
        $lost.Match = '40 09 81'
        $line.Inject($lost)
        Invoke-Interrupted { Set-XavitechPump slow -MaxCurrent 90 -Persist -Confirm:$false } -When { $line.FaultCount -gt 0 }
        Wait-Until { $line.Advance('01:00:00'); -not $line.Devices[0].IsEepromUnlocked }
        (Get-XavitechStatus slow).StoredMaxCurrent | Should -Be 255
    }
}

Describe 'Xavitech pump on a pseudo-terminal' {
    AfterEach { Reset-Fluidics }

    It 'is driven with the <Name> firmware reply' -ForEach @{ Name = 'one-byte'; IsShort = $true }, @{ Name = 'three-byte'; IsShort = $false } {
        Assert-PseudoTerminal
        $simulator = Start-FluidSimulator -Type Xavitech -Transport Pty -Address 7
        $unit = $simulator.Devices[0]
        $unit.SendsOneByteFirmware = $IsShort
        (Connect-FluidDevice -Type Xavitech -Port $simulator.Port -Address 7 -Name pump -Timeout 20s).Firmware | Should -Be '35.0'

        Set-XavitechPump pump -MaxCurrent 13 -StrokeDelay 0x0A0D -Persist -Confirm:$false
        Start-XavitechPump pump
        $unit.IsPumping, $unit.StoredMaxCurrent, $unit.StrokeDelay | Should -Be $true, 13, 0x0A0D
        $null = Send-XavitechFrame pump -Offset 1000 -Data '0D 0A 11 13 1A FF 00 03'
        (Send-XavitechFrame pump -Offset 1000 -Count 8).Data.ToString() | Should -Be '0D 0A 11 13 1A FF 00 03'
        Stop-XavitechPump pump
        $unit.IsPumping | Should -BeFalse
    }

    It "answers pyserial with the manual's bytes" {
        Assert-PseudoTerminal
        Assert-Peer -PythonModule serial
        $simulator = Start-FluidSimulator -Type Xavitech -Transport Pty
        $client = @'
import serial, sys
port = serial.Serial(sys.argv[1], 9600, timeout=60)
for frame, length in ([0, 0, 0, 0, 1, 71, 129, 1, 0, 202], 1), ([0, 0, 0, 0, 64, 9, 129, 100, 0, 46], 1), ([0, 0, 0, 0, 64, 9, 1, 0, 0, 74], 3):
    port.write(bytes(frame))
    print(port.read(length).hex())
'@
        & /usr/bin/python3 -c $client $simulator.Port | Should -Be 'a5', 'a5', '640064'
    }
}
