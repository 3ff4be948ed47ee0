BeforeAll { . "$PSScriptRoot/Endings.Support.ps1" }

Describe 'Endings within one process' {
    BeforeEach { $hub = Start-FluidSimulator ValveHub }

    AfterEach { Reset-Fluidics }

    It 'makes a background run safe before <_> has returned' -ForEach 'Disconnect-FluidDevice hub', 'Remove-Module Fluidics' {
        $pump = Start-FluidSimulator Xavitech
        $sheet = Save-Sheet ',hub,On,1', ',pump,Start,', '1h,pump,Stop,'
        $owner = Start-Runspace ([scriptblock]::Create(@"
`$null = Connect-FluidDevice ValveHub $($hub.Port) -Name hub; `$null = Connect-FluidDevice Xavitech $($pump.Port) -Name pump
while (-not `$args[1].Devices[0].IsPumping) { Start-Sleep -Milliseconds 5 }
$_
"`$(`$args[0].Devices[0].OpenValves)|`$(`$args[1].Devices[0].IsPumping)"
"@)) $hub, $pump
        Wait-Until { Get-FluidDevice 'pum*' }

        $run = Start-Runspace { Invoke-FluidProtocol $args[0] -RealTime } $sheet

        (Receive-Runspace $owner).Output | Should -Be '|False'
        (Receive-Runspace $run).Errors.FullyQualifiedErrorId | Should -BeLike 'OperationStopped,*'
    }

    It 'ends safe when the adapter drops off for a moment during a row' {
        $null = Connect-FluidDevice ValveHub $hub.Port -Name hub
        Set-FluidSimulator $hub -Fault Unplug -FaultMatch 'VALVE!:2' -FaultCount 1 -FaultDelay '1.5s'

        Assert-Failure ConnectionLost { Invoke-FluidProtocol (Save-Sheet ',hub,On,1', ',hub,On,2') } -Like '*Every device of the run is in its safe state*'

        Get-OpenValve $hub | Should -Be ''
    }

    It 'tells the next cmdlet, the journal and the status of a stop that failed after Ctrl+C' {
        $device = Connect-FluidDevice ValveHub $hub.Port -Name hub -StopTimeout 500ms
        $journal = Join-Path $TestDrive 'failed.jsonl'
        $sheet = Save-Sheet ',hub,On,1', '1h,hub,Off,1'

        Invoke-Interrupted { Invoke-FluidProtocol $args[0] -JournalPath $args[1] -RealTime } -ArgumentList $sheet, $journal -When {
            (Get-Content $journal -Raw -ErrorAction Ignore) -like '*"confirmed"*' -and -not $hub.Unplug()
        }
        Wait-Until { (Get-Content $journal -Raw) -like '*"reached":false*"end"*' }
        $hub.PlugIn()

        $status = Get-FluidStatus $device -WarningVariable warned 3>$null
        "$warned" | Should -BeLike 'hub on *The stop was not confirmed*'
        $status.IsHealthy | Should -BeFalse
        (Get-FluidDevice 3>&1) | Should -Be $device
    }

    It 'refuses a second run of the same valve, and lets reads, plain changes and other valves through' {
        $null = Connect-FluidDevice ValveHub $hub.Port -Name hub
        $first = Start-Runspace { Invoke-FluidProtocol $args[0] -RealTime } (Save-Sheet ',hub,On,1', '1h,hub,Off,1')
        Wait-Until { Get-OpenValve $hub }

        Assert-Failure DeviceInUse { Invoke-FluidProtocol (Save-Sheet ',hub,On,2', ',hub,Off,1') } -Like '*Valve 1 is in use by run *'
        Get-OpenValve $hub | Should -Be 1
        $null = Invoke-FluidProtocol (Save-Sheet ',hub,On,2') -RealTime
        Set-ValveHubState hub 3 On
        "$((Get-ValveHubStatus hub).OpenValves)" | Should -Be '1 2 3'

        Get-FluidRun | Where-Object ProcessId -EQ $PID | Stop-FluidRun
        (Receive-Runspace $first).Errors.FullyQualifiedErrorId | Should -BeLike 'OperationStopped,*'
        Get-OpenValve $hub | Should -Be ''
    }

    It 'warns of what the rows before -StartRow would have set' {
        $null = Connect-FluidDevice ValveHub $hub.Port -Name hub
        $sheet = Save-Sheet ',hub,On,1', ',hub,On,2', ',hub,Off,2', ',hub,On,3'

        $null = Invoke-FluidProtocol $sheet -StartRow 5 -WarningVariable warned 3>$null

        "$warned" | Should -BeLike '*still hold: row 2 (hub On 1). *'
    }

    It 'makes a late row a fault with -MaxLateness' {
        $null = Connect-FluidDevice ValveHub $hub.Port -Name hub
        Set-FluidSimulator $hub -Fault LostRequest -FaultMatch 'VALVE!' -FaultCount 2

        Assert-Failure RunLate { Invoke-FluidProtocol (Save-Sheet '0s,hub,On,1', '100ms,hub,On,2') -MaxLateness 1s }

        Get-OpenValve $hub | Should -Be ''
    }

    It 'gives a row the warning that its cmdlet gives' {
        $null = Connect-FluidDevice ControlCenter -Simulate -Name center
        New-SequencerStep -Wait 1h | Set-SequencerProgram center
        Start-Sequencer center

        $null = Invoke-FluidProtocol (Save-Sheet ',center,Run,0') -WarningVariable warned 3>$null

        "$warned" | Should -BeLike '*Channel 0 is running already*'
    }

    It 'frees what a script has connected and started under -WhatIf, and stops nothing' {
        $kept = Connect-FluidDevice ValveHub $hub.Port -Name kept
        Set-ValveHubState kept 1 On

        $device, $simulator = & {
            $WhatIfPreference = $true
            ($own = Connect-FluidDevice ValveHub $hub.Port -Name own -StopOnExit)
            ($served = Start-FluidSimulator Mvp -Transport Tcp)
            Disconnect-FluidDevice $own, $kept
            Stop-FluidSimulator $served, $hub
        }

        $device.State, $kept.State, $simulator.IsRunning, $hub.IsRunning | Should -Be Closed, Connected, $false, $true
        Get-OpenValve $hub | Should -Be 1
    }

    It 'takes StopOnExit from a rig, and only once Connect-FluidRig has kept the device' {
        $rig = Join-Path $TestDrive 'rig.psd1'
        Set-Content $rig "@{ Version = 1; Devices = @{ hub = @{ Type = 'ValveHub'; Port = '$($hub.Port)'; StopOnExit = `$true; StopTimeout = '5min'; SafeState = 'On 16' } } }"

        Test-FluidRig $rig
        Set-FluidRig $rig
        Get-OpenValve $hub | Should -Be ''
        $device = Connect-FluidRig $rig
        $device.StopOnExit, $device.StopTimeout.TotalMinutes | Should -Be $true, 5
        Disconnect-FluidDevice $device

        Get-OpenValve $hub | Should -Be 16
    }

    It 'refuses -StopOnExit with -ReadOnly' {
        Assert-Failure InvalidArgument { Connect-FluidDevice ValveHub $hub.Port -ReadOnly -StopOnExit }

        $hub.RequestCount | Should -Be 0
    }
}
