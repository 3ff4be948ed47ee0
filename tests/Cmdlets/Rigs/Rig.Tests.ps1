BeforeAll { . "$PSScriptRoot/Rig.Support.ps1" }

Describe 'A rig' {
    BeforeEach {
        $pools = Start-FluidSimulator -Type Ampv -Address 11, 12 -SerialNumber 501, 502 -Name pools -VirtualTime
        $feed = Start-FluidSimulator -Type Xavitech -Name feed -VirtualTime
        $valves = Start-FluidSimulator -Type ValveHub -Name valves -VirtualTime
        $rig = New-Rig @'
pool = @{ Type = 'Ampv'; Port = 'sim://pools'; SerialNumber = '501'; Settings = @{ BackwashTime = '2min'; MaxBackwashesPerDay = 7 } }
pump = @{ Type = 'Xavitech'; Port = 'sim://feed'; Settings = @{ MaxCurrent = 180 } }
hub = @{ Type = 'ValveHub'; Port = 'sim://valves'; Valves = @{ Inlet = 2; 'Air vent' = 16 }; SafeState = 'On Air vent' }
'@
    }

    AfterEach { Reset-Fluidics }

    It 'connects in the order of the file, twice over, and changes nothing' {
        $first = Connect-FluidRig $rig
        $first.Name | Should -Be pool, pump, hub
        Connect-FluidRig $rig | Should -Be $first
        Get-FluidDevice | Should -HaveCount 3
        $feed.Devices[0].WriteCount | Should -Be 0
        $valves.Devices[0].OpenValves | Should -BeNullOrEmpty
    }

    It 'gives names that work and complete, and a safe state' {
        $null = Connect-FluidRig $rig
        Set-ValveHubState hub -Valve inlet -State On
        $valves.Devices[0].OpenValves | Should -Be 2
        (TabExpansion2 'Set-ValveHubState hub -Valve A').CompletionMatches.CompletionText | Should -Be "'Air vent'"
        Stop-FluidDevice hub
        $valves.Devices[0].OpenValves | Should -Be 16
    }

    It 'names positions' {
        $null = Connect-FluidRig (New-Rig "selector = @{ Type = 'Mvp'; Port = 'COM5'; Positions = @{ Buffer = 3; Waste = 6 }; SafeState = 'Position Waste' }") -Simulate -VirtualTime
        Initialize-Mvp selector
        Set-MvpPosition selector Buffer
        (Get-MvpStatus selector).Position | Should -Be 3
        (TabExpansion2 'Set-MvpPosition selector Bu').CompletionMatches.CompletionText | Should -Be Buffer
        Stop-FluidDevice selector
        (Get-MvpStatus selector).Position | Should -Be 6
    }

    It 'rehearses two families on one port, and follows a new name in the file' {
        $shared = New-Rig "old = @{ Type = 'Mvp'; Port = 'COM5' }`npump = @{ Type = 'Xavitech'; Port = 'COM5'; Address = 3 }"
        $null = Connect-FluidRig $shared -Simulate -VirtualTime
        Edit-File $shared 'old =' 'new ='
        $null = Connect-FluidRig $shared -Simulate -VirtualTime
        (Get-FluidDevice).Name | Should -Be new, pump
    }

    It 'lists drift, mends it, and then writes nothing' {
        (Test-FluidRig $rig).Setting | Should -Be BackwashTime, MaxBackwashesPerDay, MaxCurrent
        Get-Drift $rig | Should -Contain 'pump MaxCurrent 180 255'
        Set-FluidRig $rig | Should -BeNullOrEmpty
        $pools.Devices[0].Holding(0x24), $feed.Devices[0].MaxCurrent | Should -Be 120, 180
        $pools.Devices[1].Holding(0x24) | Should -Not -Be 120
        Get-FluidDevice | Should -BeNullOrEmpty

        $null = Connect-FluidRig $rig
        Get-Drift $rig | Should -BeNullOrEmpty
        Set-FluidRig $rig -PassThru | Should -BeNullOrEmpty
        $feed.Devices[0].WriteCount | Should -Be 1
        Get-SentFrame pool | Should -Not -BeLike '0B 10*'
    }

    It 'writes only the setting that differs' {
        Set-FluidRig $rig
        $null = Connect-FluidRig $rig
        Edit-File $rig "'2min'" "'90s'"
        Set-FluidRig $rig -PassThru | Should -Be 'pool: BackwashTime is 2min, not 90s'
        @(Get-SentFrame pool) -like '0B 10*' | Should -HaveCount 1
        @(Get-SentFrame pool) -like '0B 10*' | Should -BeLike '0B 10 00 24 00 01 02 00 5A *'
    }

    It 'changes nothing with -WhatIf' {
        $null = Connect-FluidDevice -Type ValveHub -Port sim://valves -Name hub
        Set-FluidRig $rig -WhatIf
        Test-FluidRig $rig | Should -HaveCount 3
        Assert-Failure InvalidArgument { Set-ValveHubState hub -Valve Inlet -State On }
    }

    It 'asks before <Setting>' -ForEach @(
        @{ Setting = 'EEPROM'; Entry = "Type = 'Xavitech'; Port = 'sim://feed'; Settings = @{ StoredMaxCurrent = 100 }" }
        @{ Setting = 'Waste'; Entry = "Type = 'Ampv'; Port = 'sim://pools'; Settings = @{ WatchdogTime = '10min'; WatchdogAction = 'Waste' }" }
    ) {
        $risky = New-Rig "unit = @{ $Entry }"
        $before = Get-Drift $risky
        $run = Receive-Runspace (Start-Runspace { param($Path) Set-FluidRig $Path } $risky)
        $run.Errors[0].Exception.Message | Should -BeLike "*asks first*$Setting*"
        Get-Drift $risky | Should -Be $before
        Set-FluidRig $risky -Confirm:$false
        Get-Drift $risky | Should -BeNullOrEmpty
    }

    It 'asks before a new time arms a watchdog that already points at Waste' {
        $risky = New-Rig "unit = @{ Type = 'Ampv'; Port = 'sim://pools'; Settings = @{ WatchdogTime = '0s'; WatchdogAction = 'Waste' } }"
        Set-FluidRig $risky -Confirm:$false
        Edit-File $risky "'0s'" "'10min'"
        (Receive-Runspace (Start-Runspace { param($Path) Set-FluidRig $Path } $risky)).Errors | Should -HaveCount 1
        Set-FluidRig $risky -Confirm:$false
        $pools.Devices[0].Holding(0x10) | Should -Be 600
    }

    It 'uses a device that is connected under another name, and renames it only on connecting' {
        $mine = Connect-FluidDevice -Type Xavitech -Port sim://feed -Name mine
        Set-FluidRig $rig
        Get-SentFrame $mine | Should -Contain '00 00 00 00 01 65 81 B4 00 9B'
        (Get-FluidDevice).Name | Should -Be mine
        $null = Connect-FluidRig $rig
        $mine.Name | Should -Be pump
        Get-FluidDevice | Should -HaveCount 3
    }

    It 'reports a device that is gone, connected or not, and goes on' {
        $null = Connect-FluidDevice -Type ValveHub -Port sim://valves -Name hub
        $valves.Unplug()
        $pools.Unplug()
        $drift = Test-FluidRig $rig
        $drift.Setting | Should -Be Connection, MaxCurrent, Connection
        $drift[2].Actual | Should -BeLike 'ConnectionLost: *'
        Set-FluidRig $rig -ErrorVariable failures -ErrorAction SilentlyContinue
        $failures.TargetObject | Should -Be pool, hub
        $feed.Devices[0].MaxCurrent | Should -Be 180
        (Connect-FluidRig $rig -ErrorAction SilentlyContinue).Name | Should -Contain pump
    }

    It 'leaves another unit in the place of a device alone (connected: <_>)' -ForEach $false, $true {
        if ($_) { $null = Connect-FluidDevice -Type Ampv -Port sim://pools -Name pool }
        Edit-File $rig "'501'" "'777'"
        Get-Drift $rig | Should -Contain 'pool SerialNumber 777 501'
        Assert-Failure WrongDevice { Set-FluidRig $rig }
        $pools.Devices[0].Holding(0x24) | Should -Not -Be 120
    }

    It 'writes to a device of its name elsewhere only when the serial number is the same' {
        $null = Connect-FluidDevice -Type Ampv -Port sim://pools -Address 12 -Name pool
        Edit-File $rig "SerialNumber = '501'; " ''
        Get-Drift $rig | Should -Contain 'pool Address 11 12'
        Assert-Failure WrongDevice { Set-FluidRig $rig } '*Address is 12*'
        $pools.Devices[1].Holding(0x24) | Should -Not -Be 120

        Edit-File $rig "Type = 'Ampv';" "Type = 'Ampv'; SerialNumber = '502';"
        Set-FluidRig $rig -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -BeLike '*Address stays 12*'
        $pools.Devices[1].Holding(0x24) | Should -Be 120
    }

    It 'refuses a name that is taken, and keeps no connection for it' {
        $other = Connect-FluidDevice -Type Mvp -Simulate -VirtualTime -Name pump
        Assert-Failure InvalidArgument { Connect-FluidRig $rig -ErrorAction Continue } "*'pump' is taken*"
        Get-FluidDevice pump | Should -Be $other
        Get-FluidDevice | Should -HaveCount 3
    }

    It 'opens no port when any line of the file is bad' {
        Edit-File $rig 'SafeState' 'SaveState'
        Edit-File $rig '180' '300'
        foreach ($command in 'Connect-FluidRig', 'Test-FluidRig', 'Set-FluidRig') {
            Assert-Failure InvalidFile { & $command $rig } "*2 problems*Line 5,*Give 1 to 255*Line 6,*Did you mean 'SafeState'?*"
        }
        $pools.RequestCount + $feed.RequestCount + $valves.RequestCount | Should -Be 0
    }

    It 'takes files by wildcard, literally and from the pipeline' {
        $odd = Join-Path $TestDrive 'bench[1].psd1'
        Copy-Item -LiteralPath $rig -Destination $odd
        Test-FluidRig -LiteralPath $odd | Should -HaveCount 3
        Get-Item -LiteralPath $odd, $rig | Test-FluidRig | Should -HaveCount 6
        Test-FluidRig (Join-Path $TestDrive 'bench*.psd1') | Should -HaveCount 3
        Assert-Failure InvalidFile { Test-FluidRig (Join-Path $TestDrive none.psd1) } '*no such file*'
    }

    It 'ends on Ctrl+C and frees the port' {
        $silent = Start-FluidSimulator -Type Ampv -Name silent
        $slow = New-Rig "pool = @{ Type = 'Ampv'; Port = 'sim://silent'; Address = 40; Timeout = '10min' }"
        Invoke-Interrupted { param($Path) Connect-FluidRig $Path } -When { $silent.RequestCount -gt 0 } -ArgumentList $slow
        Get-FluidDevice | Should -BeNullOrEmpty
        # Other line settings are refused for as long as anything holds the port.
        Assert-Failure NoReply { Connect-FluidDevice -Type Ampv -Port sim://silent -BaudRate 19200 -Timeout 20ms }
    }
}

Describe 'A rig on a real port' {
    BeforeEach {
        $feed = Start-FluidSimulator -Type Xavitech -Transport (Get-OutsideTransport)
        $rig = New-Rig "pump = @{ Type = 'Xavitech'; Port = '$($feed.Port)'; Timeout = '10s'; Settings = @{ MaxCurrent = 180 } }"
    }

    AfterEach { Reset-Fluidics }

    It 'finds the connection that was made through a link to its port' {
        Assert-PseudoTerminal
        $link = New-Item -ItemType SymbolicLink -Path (Join-Path $TestDrive link) -Target $feed.Port
        $mine = Connect-FluidDevice -Type Xavitech -Port $link.FullName -Timeout 10s
        Connect-FluidRig $rig | Should -Be $mine
        Set-FluidRig $rig
        $feed.Devices[0].MaxCurrent | Should -Be 180
    }

    It 'never reaches the real device in a rehearsal, even when it is connected' {
        $null = Connect-FluidRig $rig
        $before = $feed.RequestCount
        Set-FluidRig $rig -Simulate -PassThru | Should -HaveCount 1
        Assert-Failure InvalidArgument { Connect-FluidRig $rig -Simulate } '*is taken*'
        $feed.RequestCount | Should -Be $before
        Get-FluidSimulator | Should -Be $feed
    }

    It 'never takes a rehearsal for the real thing in silence' {
        $null = Connect-FluidRig $rig -Simulate -VirtualTime
        Set-FluidRig $rig -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -BeLike '*real devices are not reached*'
        Assert-Failure InvalidArgument { Connect-FluidRig $rig } '*is taken*'
        $feed.RequestCount | Should -Be 0
    }
}
