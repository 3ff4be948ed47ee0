Describe 'Waste, as users meet it' {
    AfterEach { Reset-Fluidics }

    Context 'in this shell' {
        BeforeEach {
            $simulator = Start-FluidSimulator Ampv -VirtualTime -Address 11, 12
            $unit = $simulator.Devices[0]
            $rig, $sheet = 'rig.psd1', 'sheet.csv' | ForEach-Object { Join-Path $TestDrive $_ }
            function Connect-Rig([string] $Entry) {
                Set-Content $rig "@{ Version = 1; Devices = @{ pool = @{ Type = 'Ampv'; Port = '$($simulator.Port)'; $Entry } } }"
                $null = Connect-FluidRig $rig
            }
        }

        It 'keeps the watchdog of a Waste that an earlier shell left behind: <_>' -ForEach { Set-FluidRig $rig -Confirm:$false }, { Set-AmpvConfiguration pool -WatchdogTime 0s } {
            Connect-Rig "Settings = @{ WatchdogTime = '0s' }"
            Write-AmpvRegister pool 0x10 60, 1
            0x215, 0x216 | ForEach-Object { Write-AmpvRegister pool $_ 1 -Table Coil -Confirm:$false }
            Set-FluidSimulator $simulator -Advance 10s
            Assert-Failure InvalidArgument $_ -Like '*in Waste*'
            $unit.Mode, $unit.Holding(0x10) | Should -Be Waste, 60
        }

        It 'calls Waste with no watchdog unhealthy' {
            Connect-Rig
            0x215, 0x216 | ForEach-Object { Write-AmpvRegister pool $_ 1 -Table Coil -Confirm:$false }
            Set-FluidSimulator $simulator -Advance 10s
            (Get-FluidStatus pool).IsHealthy | Should -BeFalse
            (Test-FluidDevice pool | Where-Object Result -EQ Fail).Check | Should -Be Watchdog
        }

        It 'asks for Filtration before its connection leaves a line that stays busy' {
            Connect-Rig
            $null = Connect-FluidDevice -Type Ampv -Port $simulator.Port -Address 12
            Set-AmpvMode pool Waste -Indefinite -Confirm:$false 3> $null
            Disconnect-FluidDevice pool
            $unit.Mode, $unit.Holding(0x10), $unit.WatchdogCount | Should -Be Filtration, 0, 0
        }

        It 'ends Waste when the replies are lost, and says so' {
            Connect-Rig
            Set-AmpvMode pool Waste -Indefinite -Confirm:$false
            $told = & { Set-FluidSimulator $simulator -Fault LostReply -Advance 40s; Get-FluidSimulator } 3>&1
            $unit.Mode | Should -Be Filtration
            "$told" | Should -BeLike '*stopped answering during Waste*'
            Set-FluidSimulator $simulator -ClearFault
        }

        It 'does not open a valve that is in its safe state Closed' {
            Connect-Rig "SafeState = @('Mode Closed')"
            Set-AmpvMode pool Closed
            Stop-FluidDevice pool
            $unit.Mode, $unit.RunCount('Filtration') | Should -Be Closed, 0
        }

        It 'warns from a rig, a row, a raw write and a stop that the watchdog will undo Closed' {
            Connect-Rig "SafeState = @('Mode Closed'); Settings = @{ WatchdogTime = '1h'; WatchdogAction = 'Filtration' }"
            "$(Set-FluidRig $rig -Confirm:$false 3>&1)" | Should -BeLike '*leave its safe state Closed*'
            "$(& { Stop-FluidDevice pool; Get-FluidDevice } 3>&1)" | Should -BeLike '*leave Closed*'
            "$(Write-AmpvRegister pool 0x10 30 3>&1)" | Should -BeLike '*30s of silence*leave Closed*'
            Set-Content $sheet 'At,Device,Action,Value', '0s,pool,Mode,Circulation'
            "$(Invoke-FluidProtocol $sheet 3>&1)" | Should -BeLike '*Row 2*leave Circulation*'
        }

        It 'warns of a dry wash from a cmdlet and a row, and when the pump is stopped during one' {
            Connect-Rig
            Set-AmpvMode pool Backwash -NoWait
            Set-FluidSimulator $simulator -Advance 10s
            Set-AmpvPump pool Off -Confirm:$false 3>&1 | Should -BeLike '*Backwash will run dry*'
            Set-AmpvMode pool Backwash 3>&1 | Should -BeLike '*pump is off*'
            Set-Content $sheet 'At,Device,Action,Value', '0s,pool,Mode,Backwash'
            "$(Invoke-FluidProtocol $sheet 3>&1)" | Should -BeLike '*Row 2*pump is off*'
        }
    }

    # The valve's time all but stands still, and moves on when the test waits. Its watchdog is too slow to help.
    Context 'in another process' {
        BeforeAll {
            . "$PSScriptRoot/../Endings/Endings.Support.ps1"

            function Wait-Valve([scriptblock] $IsDone) {
                Wait-Until { Set-FluidSimulator $simulator -Advance 100ms; & $IsDone } -Seconds 90
            }

            function Assert-WasteEnded {
                Wait-Valve { $unit.RunCount('Waste') -and $unit.Mode -eq 'Filtration' -and $unit.Holding(0x10) -eq 0 }
                $unit.RunCount('Waste'), $unit.WatchdogCount | Should -Be 1, 0
            }
        }

        BeforeEach {
            $shell = $null
            $simulator = Start-FluidSimulator Ampv -Transport (Get-OutsideTransport) -Speed 0.01
            $unit = $simulator.Devices[0]
            $connect = "`$pool = Connect-FluidDevice -Type Ampv -Port '$($simulator.Port)' -Name pool -Timeout 20s"
            $waste = 'Set-AmpvMode pool Waste -WatchdogTime 18h -Confirm:$false'
            $folder = New-Item -ItemType Directory (Join-Path $TestDrive ([guid]::NewGuid()))
        }

        AfterEach { Stop-Peer $shell }

        It 'ends <Terms> on SIG<Signal>' -ForEach @(
            @{ Terms = '-Duration 10h'; Signal = 'TERM' }
            @{ Terms = '-Indefinite'; Signal = 'TERM' }
            @{ Terms = '-Duration 10h'; Signal = 'HUP' }
        ) {
            Assert-Signal
            $shell = Start-Child "$connect; $waste $Terms; Start-Sleep 3600"
            Wait-Valve { $unit.Mode -eq 'Waste' }
            Send-Signal $shell $Signal
            Assert-WasteEnded
            Wait-Until { $shell.HasExited }
        }

        It 'ends a Waste that is still on its way on SIGTERM' {
            Assert-Signal
            $shell = Start-Child "$connect; $waste -Duration 10h"
            Wait-Valve { $unit.Mode -eq 'InTransit' }
            Send-Signal $shell TERM
            Assert-WasteEnded
        }

        It 'ends Waste <Where> on exit' -ForEach @(
            @{ Where = 'that has no end'; Command = '{0} -Indefinite' }
            @{ Where = 'in another runspace'; Command = '$null = [powershell]::Create().AddScript(''Import-Module $args[0]; {0} -Duration 10h'').AddArgument((Get-Module Fluidics).Path).BeginInvoke()' }
        ) {
            $shell = Start-Child "$connect; $($Command -f $waste); `$null = [Console]::ReadLine(); exit 7"
            Wait-Valve { $unit.Mode -eq 'Waste' }
            $shell.StandardInput.WriteLine()
            Assert-WasteEnded
            Wait-Until { $shell.HasExited }
            $shell.ExitCode | Should -Be 7
        }

        It 'keeps the computer awake until an indefinite Waste is over' {
            if ($IsWindows) { Set-ItResult -Skipped -Because 'Windows is kept awake by a call, which no stand-in sees' }

            # It stands in for the system's program, and holds a file for as long as that would hold the request.
            foreach ($name in 'systemd-inhibit', 'caffeinate') {
                Set-Content "$folder/$name" "#!/bin/sh`ntouch '$folder/awake'`ncat`nrm '$folder/awake'"
                chmod +x "$folder/$name"
            }
            $shell = Start-Child "`$env:PATH = '${folder}:' + `$env:PATH; $connect; $waste -Indefinite -NoWait; 'asked'; `$null = [Console]::ReadLine(); Stop-FluidDevice pool -NoWait; Start-Sleep 3600"
            Read-PeerLine $shell | Should -Be asked
            Wait-Valve { $unit.Mode -eq 'Waste' }

            # The first feeding comes 5 s after the cmdlet has returned.
            $requests = $simulator.RequestCount
            Wait-Until { $simulator.RequestCount -gt $requests }
            Wait-Until { Test-Path "$folder/awake" }
            $shell.StandardInput.WriteLine()
            Assert-WasteEnded
            Wait-Until { -not (Test-Path "$folder/awake") }
        }

        It 'ends the Waste of <Who> while the console is paused' -ForEach @{ Who = 'a cmdlet' }, @{ Who = 'a row' } {
            Assert-PseudoTerminal
            Assert-Peer tmux
            Assert-Peer -PythonModule termios
            function Invoke-Tmux { tmux -S "$folder/tmux" -f /dev/null @args }

            # This is what the terminal does at Ctrl+S and Ctrl+Q.
            function Set-Flow([string] $Action) {
                $terminal = Invoke-Tmux display-message -p '#{pane_tty}'
                /usr/bin/python3 -c "import os, termios; termios.tcflow(os.open('$terminal', os.O_RDWR | os.O_NOCTTY), termios.$Action)"
            }

            Set-Content "$folder/sheet.csv" 'At,Device,Action,Value', '0s,pool,Mode,Waste 2s'
            $command = if ($Who -eq 'a row') { "Invoke-FluidProtocol '$folder/sheet.csv' -Confirm:`$false" } else { "$waste -Duration 2s" }
            Set-Content "$folder/start.ps1" "Import-Module '$(Get-RepositoryPath Fluidics.psd1)'; $connect; $command; New-Item '$folder/returned'"
            Invoke-Tmux new-session -d env POWERSHELL_TELEMETRY_OPTOUT=1 @(Get-ShellCommand) -NoLogo -NoProfile -File "$folder/start.ps1"
            try {
                Wait-Until { $unit.Holding(0x21) -band 0x40 } -Seconds 120
                Set-Flow TCOOFF
                Wait-Valve { $unit.Mode -eq 'Waste' }
                Wait-Until { $unit.Holding(0x21) -band 1 }
                Assert-WasteEnded
                "$folder/returned" | Should -Not -Exist -Because 'the console must really have been paused'
                Set-Flow TCOON
                Wait-Until { Test-Path "$folder/returned" }
            }
            finally { sh -c "tmux -S '$folder/tmux' kill-server 2> /dev/null; true" }
        }
    }
}
