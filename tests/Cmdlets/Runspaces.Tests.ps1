Describe 'Runspaces and Ctrl+C' {
    AfterEach { Reset-Fluidics }

    It 'returns from Ctrl+C in a query of a silent <_>, and frees the line' -ForEach 'ValveHub', 'ControlCenter', 'Mvp', 'Ampv', 'Xavitech' {
        $device = Connect-FluidDevice $_ -Simulate -Name unit -Timeout 5min
        $simulator = Get-FluidSimulator $device
        $truth = (Get-FluidStatus unit).Summary
        Set-FluidSimulator $simulator -Fault LateReply -FaultDelay 4min -FaultCount 1
        Invoke-Interrupted { Get-FluidStatus unit } -When { $simulator.FaultCount }
        Set-FluidSimulator $simulator -Advance 11min
        (Get-FluidStatus unit).Summary | Should -Be $truth
        (Get-FluidTrace unit).Direction | Should -Contain Discarded
    }

    It 'stops every family from a finally block after Ctrl+C' {
        'ValveHub', 'ControlCenter', 'Mvp', 'Ampv', 'Xavitech' | ForEach-Object { Connect-FluidDevice $_ -Simulate -VirtualTime -Name $_ }
        Set-ValveHubState ValveHub, ControlCenter -Valve 1 -State On
        Set-AmpvMode Ampv Closed
        Start-XavitechPump Xavitech
        $simulator = Get-FluidSimulator (Get-FluidDevice Mvp)
        $before = $simulator.RequestCount
        Invoke-Interrupted { try { Watch-FluidDevice Mvp -Interval 1h } finally { Stop-FluidDevice -All } } -When { $simulator.RequestCount -gt $before }
        Get-ValveHubState ValveHub, ControlCenter | Where-Object State -EQ On | Should -BeNullOrEmpty
        (Get-AmpvStatus Ampv).Mode | Should -Be Filtration
        (Get-FluidSimulator (Get-FluidDevice Xavitech)).Devices[0].IsPumping | Should -BeExactly $false
        Get-SentText Mvp | Where-Object { $_ -match 'T\x03' } | Should -Not -BeNullOrEmpty
    }

    It 'finishes a stop that Ctrl+C has left behind before it disconnects' {
        Connect-FluidDevice ControlCenter sim://bench -Name center -Timeout 5min | Set-ValveHubState -Valve 1 -State On
        $simulator = Set-FluidSimulator bench -Fault LateReply -FaultDelay 1s -FaultCount 1 -PassThru
        Invoke-Interrupted { Stop-FluidDevice center } -When { $simulator.FaultCount }
        Disconnect-FluidDevice center
        $simulator.Devices[0].OpenValves | Should -BeNullOrEmpty
    }

    It 'lets Select-Object -First end queries that are still waiting' {
        Connect-FluidDevice ValveHub -Simulate -Name quick
        Connect-FluidDevice ValveHub -Simulate -Name slow -Timeout 5min
        Set-FluidSimulator slow -Fault LateReply -FaultDelay 4min -FaultCount 1
        (Receive-Runspace (Start-Runspace { Get-ValveHubState quick, slow | Select-Object -First 1 })).Output.Device | Should -Be quick
    }

    It 'loses no change and mixes no reply when threads share one port' {
        Assert-PowerShell7
        $simulator = Start-FluidSimulator ValveHub -Transport (Get-OutsideTransport)
        $hub = Connect-FluidDevice ValveHub $simulator.Port -Name hub -Timeout 20s
        $manifest = Get-RepositoryPath Fluidics.psd1
        $wrong = 1, 5, 9, 13 | ForEach-Object -ThrottleLimit 4 -Parallel {
            Import-Module $using:manifest
            foreach ($state in @('On', 'Off') * 10 + 'On') {
                Set-ValveHubState $using:hub -Valve $_, ($_ + 1) -State $state
                Get-ValveHubState hub -Valve $_ | Where-Object State -NE $state
            }
        }
        $wrong | Should -BeNullOrEmpty
        $simulator.Devices[0].OpenValves | Should -Be 1, 2, 5, 6, 9, 10, 13, 14
    }

    It 'gets a stop through parallel queries, and ends the changes that were waiting' {
        Assert-PowerShell7
        Connect-FluidDevice ValveHub sim://bench -Name hub -Timeout 5min | Set-ValveHubState -Valve 1 -State On
        Connect-FluidDevice ValveHub -Simulate -Name next
        $simulator = Set-FluidSimulator bench -Fault LateReply -FaultMatch 'VALVE!' -FaultDelay 4min -FaultCount 1 -PassThru
        $change = Start-Runspace { Set-ValveHubState hub, next -Valve 2 -State On }
        Wait-Until { $simulator.FaultCount }
        Stop-FluidDevice next
        $readers = Start-Runspace { 1..3 | ForEach-Object -Parallel { Import-Module $using:args[0]; Get-ValveHubState hub } } (Get-RepositoryPath Fluidics.psd1)
        $stop = Start-Runspace { Stop-FluidDevice -All }
        (Receive-Runspace $change).Errors.FullyQualifiedErrorId -replace ',.*' | Should -Be OperationStopped, OperationStopped
        Set-FluidSimulator bench -Advance 4min
        (Receive-Runspace $stop).Errors | Should -BeNullOrEmpty
        (Receive-Runspace $readers).Output | Should -HaveCount 48
        (Get-FluidSimulator).Devices.OpenValves | Should -BeNullOrEmpty
    }

    It 'changes no device behind a stop that came while it was still in the pipeline' {
        Connect-FluidDevice ValveHub sim://bench -Name hub -Timeout 5min
        Connect-FluidDevice ValveHub -Simulate -Name next
        $simulator = Set-FluidSimulator bench -Fault LateReply -FaultMatch 'VALVE!' -FaultDelay 4min -FaultCount 1 -PassThru
        $change = Start-Runspace { 'Device,Valve,State', 'hub,1,On', 'next,1,On', 'hub,2,On' | ConvertFrom-Csv | Set-ValveHubState }
        Wait-Until { $simulator.FaultCount }
        Stop-FluidDevice next
        $stop = Start-Runspace { Stop-FluidDevice hub }
        (Receive-Runspace $change).Errors.FullyQualifiedErrorId -replace ',.*' | Should -Be OperationStopped, OperationStopped, OperationStopped
        Set-FluidSimulator bench -Advance 4min
        (Receive-Runspace $stop).Errors | Should -BeNullOrEmpty
        (Get-FluidSimulator).Devices.OpenValves | Should -BeNullOrEmpty
    }

    It 'changes devices that the pipeline itself has stopped' {
        'a', 'b' | ForEach-Object { Connect-FluidDevice ValveHub -Simulate -VirtualTime -Name $_ }
        $states = Stop-FluidDevice -All -PassThru | Set-ValveHubState -Valve 1 -State On -PassThru | ForEach-Object { Stop-FluidDevice -All; $_.State }
        $states | Should -Be On, On
    }

    It 'frees only its own ports on <_>' -ForEach 'Remove-Module Fluidics', 'Import-Module $args[0] -Force', '' {
        $mine = Connect-FluidDevice ValveHub -Simulate -Name hub
        $script = [scriptblock]::Create("`$theirs = Connect-FluidDevice Mvp -Simulate -Name hub; $_; `$theirs; `$theirs.State")
        $theirs, $stateThen = (Receive-Runspace (Start-Runspace $script (Get-RepositoryPath Fluidics.psd1))).Output
        $stateThen | Should -Be $(if ($_) { 'Closed' } else { 'Connected' })
        $theirs.State, $mine.State | Should -Be Closed, Connected
        (Get-FluidSimulator).Type | Should -Be ValveHub
    }

    It 'lets the shell leave with a port and simulators open' {
        $simulator = Start-FluidSimulator ValveHub -Transport (Get-OutsideTransport)
        $shell = Start-Shell "`$null = Start-FluidSimulator Mvp -Transport Tcp; (Connect-FluidDevice ValveHub $($simulator.Port) -Timeout 20s).State.ToString()"
        try {
            Read-PeerLine $shell | Should -Be Connected
            $shell.WaitForExit(60000) | Should -BeTrue
        }
        finally { Stop-Peer $shell }
        (Connect-FluidDevice ValveHub $simulator.Port -Timeout 20s).State | Should -Be Connected
    }
}
