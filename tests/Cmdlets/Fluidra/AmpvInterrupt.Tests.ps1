Describe 'An AMPV whose script is interrupted' {
    AfterEach { Reset-Fluidics }

    Context 'by Ctrl+C' {
        BeforeEach {
            $simulator = Start-FluidSimulator Ampv -Speed 20
            $unit = $simulator.Devices[0]
            $pool = Connect-FluidDevice -Type Ampv -Port $simulator.Port -Name pool
        }

        It 'goes back to Filtration from <_> on the way of Waste' -ForEach 'InTransit', 'Waste' {
            $seen = $_
            Invoke-Interrupted { Set-AmpvMode pool Waste -Duration 10h -WatchdogTime 10h -Confirm:$false } -When { $unit.RunCount('Waste') -and ($seen -eq 'InTransit' -or $unit.Mode -eq $seen) }
            Wait-Until { $unit.Holding(0x10) -eq 0 }
            (Get-AmpvStatus pool).Mode, $unit.WatchdogCount | Should -Be Filtration, 0
        }

        It 'carries on with its backwash' {
            Set-AmpvConfiguration pool -BackwashTime 640s -RinseTime 640s
            Invoke-Interrupted { Set-AmpvMode pool Backwash } -When { $unit.Mode -eq 'Backwash' }
            (Get-AmpvStatus pool).Mode | Should -BeIn Backwash, InTransit, Rinse
            Get-SentFrame pool | Should -Not -Contain '0B 0F 02 10 00 01 01 01 AF 09'
        }

        It 'is followed to where it is after <Command>' -ForEach @(
            @{ Command = 'Set-AmpvAddress patient 20'; Register = 0; Value = 20 }
            @{ Command = 'Set-AmpvCommunication patient -BaudRate 19200'; Register = 1; Value = 1 }
        ) {
            Disconnect-FluidDevice pool
            $valve = Connect-FluidDevice -Type Ampv -Port $simulator.Port -Name patient -Timeout 20s -RetryCount 0
            Set-FluidSimulator $simulator -Fault LostReply -FaultMatch '0B 10 00' -FaultCount 1
            Invoke-Interrupted ([scriptblock]::Create("$Command -Confirm:`$false")) -When { $unit.Holding($Register) -eq $Value }
            Set-AmpvMode patient Filtration
            $valve.Address -eq 20 -or $valve.BaudRate -eq 19200 | Should -BeTrue
        }
    }

    It 'goes back to Filtration when its PowerShell process is killed during Waste' {
        $simulator = Start-FluidSimulator Ampv -Transport (Get-OutsideTransport) -Speed 5
        $unit = $simulator.Devices[0]
        $shell = Start-Shell "Connect-FluidDevice -Type Ampv -Port '$($simulator.Port)' -Timeout 10s | Set-AmpvMode -Mode Waste -Duration 10h -Confirm:`$false"
        try {
            Wait-Until { $shell.HasExited -or $unit.Mode -eq 'Waste' } -Seconds 120
            $shell.HasExited | Should -BeFalse
        }
        finally { Stop-Peer $shell }

        $unit.Mode | Should -Be Waste
        Wait-Until { Set-FluidSimulator $simulator -Advance 5s; $unit.Mode -eq 'Filtration' }
        $unit.WatchdogCount, $unit.LatchedAlarms | Should -Be 1, Watchdog
    }
}
