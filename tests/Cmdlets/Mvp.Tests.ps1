BeforeAll {
    # The command strings that were sent, without the queries.
    function Get-SentChange([object] $Device) {
        (Get-FluidTrace $Device | Where-Object Direction -EQ Sent).Text -cnotmatch '^[QF&#?]'
    }
}

Describe 'MVP/4' {
    BeforeEach {
        $selector = Connect-FluidDevice -Type Mvp -Simulate -VirtualTime -Name selector
        $unit = (Get-FluidSimulator $selector).Devices[0]
        $selector | Initialize-Mvp
    }

    AfterEach { Reset-Fluidics }

    It 'moves silently and reads the status as an object' {
        Set-MvpPosition selector 3 | Should -BeNullOrEmpty
        $unit.Position | Should -Be 3
        $status = Get-MvpStatus
        $status.Device, $status.Position, $status.Angle, $status.IsBusy, $status.IsInitialized | Should -Be 'selector', 3, 90, $false, $true
        "$($status.Error) $($status.ValveType)" | Should -Be 'None EightWay'
        ($status | ConvertTo-Csv | ConvertFrom-Csv).ValveType | Should -Be EightWay
        (Get-FluidStatus selector).Summary | Should -Be 'Position 3'
    }

    It 'sends the manual''s command for <Sent>' -ForEach @(
        @{ Sent = 'h24005R'; Run = { Set-MvpPosition selector 5 -Direction Clockwise } }
        @{ Sent = 'h28351R'; Run = { Set-MvpPosition selector -Angle 351 -Direction Counterclockwise } }
        @{ Sent = 'h23005R'; Run = { Set-MvpPosition selector -Logical Bypass } }
        @{ Sent = 'h26002R'; Run = { Get-MvpStatus selector | Set-MvpPosition -Position 2 } }
        @{ Sent = 'h29090R'; Run = { Get-MvpStatus selector | Set-MvpPosition -Angle 90 } }
        @{ Sent = 'h26007R'; Run = { 'Device,Position', 'selector,7' | ConvertFrom-Csv | Set-MvpPosition } }
        @{ Sent = 'YR'; Run = { Initialize-Mvp selector -OutputSide Left } }
        @{ Sent = 'h20000R'; Run = { Initialize-Mvp selector -KeepOutputSide } }
        @{ Sent = 'J5R'; Run = { Set-MvpOutput selector -Output 1, 3 -State On } }
        @{ Sent = 'J7R'; Run = { Set-MvpOutput selector -Value 7 } }
        @{ Sent = 'h21004R'; Run = { Set-MvpConfiguration selector -ValveType FourWay } }
        @{ Sent = 'h20002R'; Run = { Set-MvpConfiguration selector -Movement Off } }
        @{ Sent = 'h30000R'; Run = { Set-MvpConfiguration selector -HFactor Off } }
        @{ Sent = 's2ZgI1M10000I6H2GR'; Run = { Save-MvpProgram selector 2 ZgI1M10000I6H2G -Confirm:$false } }
        @{ Sent = 'e14R'; Run = { Start-MvpProgram selector 14 } }
        @{ Sent = 'T'; Run = { Suspend-Mvp selector } }
        @{ Sent = 'R'; Run = { Resume-Mvp selector } }
        @{ Sent = 'X'; Run = { Resume-Mvp selector -FromStart } }
        @{ Sent = 'IM1000OG8R'; Run = { $null = Invoke-MvpCommand selector IM1000OG8R } }
        @{ Sent = ''; Run = { $null = Invoke-MvpCommand selector -ClearBuffer } }
    ) {
        & { $WhatIfPreference = $true; & $Run }
        Get-SentChange selector | Should -BeExactly 'ZR'
        & $Run | Should -BeNullOrEmpty
        Get-SentChange selector | Should -BeExactly 'ZR', $Sent
    }

    It 'refuses <Run> with nothing sent' -ForEach @(
        @{ Like = '*1 to 8*'; Run = { Set-MvpPosition selector 9 } }
        @{ Like = '*1 to 8*'; Run = { Set-MvpPosition selector 0 -WhatIf } }
        @{ Like = '*whole number*'; Run = { Set-MvpPosition selector 2.6 } }
        @{ Like = '*whole number*'; Run = { Set-MvpPosition selector '1,5' } }
        @{ Like = '*whole number*'; Run = { Set-MvpPosition selector $null } }
        @{ Like = '*rig file*'; Run = { Set-MvpPosition selector Buffer } }
        @{ Like = '*99 or 102*'; Run = { Set-MvpPosition selector -Angle 100 } }
        @{ Like = '*0 to 351*'; Run = { Set-MvpPosition selector -Angle 354 } }
        @{ Like = '*shortest*'; Run = { Set-MvpPosition selector -Logical Wash -Direction Clockwise } }
        @{ Like = '*no unit*'; Run = { Set-MvpPosition selector 2 -Timeout 500 } }
        @{ Like = '*no unit*'; Run = { Wait-Mvp selector -Timeout 500 } }
        @{ Like = '*1 to 3*'; Run = { Set-MvpOutput selector 4 On } }
        @{ Like = '*0 to 7*'; Run = { Set-MvpOutput selector -Value 8 } }
        @{ Like = '*No setting*'; Run = { Set-MvpConfiguration selector } }
        @{ Like = '*0 to 14*'; Run = { Start-MvpProgram selector 15 } }
        @{ Like = '*Column 3*'; Run = { Save-MvpProgram selector 10 I1I9 -Confirm:$false } }
        @{ Like = '*Column 3*Column 5*'; Run = { Invoke-MvpCommand selector I1I9M1R } }
        @{ Like = '*cannot be part*'; Run = { Invoke-MvpCommand selector "Q`r/2ZR" -SkipValidation } }
        @{ Like = '*-ClearBuffer*'; Run = { Invoke-MvpCommand selector '' } }
        @{ Like = '*broadcast*'; Run = { Invoke-MvpCommand selector Q -Broadcast All } }
    ) {
        Assert-Failure InvalidArgument $Run -Like $Like -Device $selector
    }

    It 'gives the unit''s refusals and faults their ids and codes' {
        Assert-Failure DeviceRefused { Invoke-MvpCommand selector WR -SkipValidation } -Like 'selector on *invalid command*'
        Assert-Failure MoveTimeout { Invoke-MvpCommand selector M30000R -Timeout 1s }
        Assert-Failure DeviceRefused { Set-MvpPosition selector 2 } -Like '*Wait-Mvp*'
        Stop-FluidDevice selector
        Get-FluidSimulator $selector | Set-FluidSimulator -Fault Stall -FaultCount 1
        $failure = Get-Failure { Set-MvpPosition selector 5 }
        $failure.FullyQualifiedErrorId | Should -BeLike 'DeviceFault,*'
        $failure.Exception.DeviceCode | Should -Be 10
    }

    It 'answers queries, also under -WhatIf' {
        (Invoke-MvpCommand selector '?22' -WhatIf).Data | Should -Be 255
        $reply = $selector | Invoke-MvpCommand -Command Q
        $reply.IsBusy, "$($reply.Error)", $reply.Data | Should -Be $false, 'None', ''
    }

    It 'warns of a string that will not run' {
        $null = Invoke-MvpCommand selector I3 -WarningVariable warning -WarningAction SilentlyContinue
        "$warning" | Should -BeLike '*no R*'
        $unit.Position | Should -Be 1
    }

    It 'asks before it writes EEPROM, also through a raw command' {
        foreach ($script in { Save-MvpProgram selector 1 I2 }, { Invoke-MvpCommand selector s1I2R }, { Invoke-MvpCommand selector s1WR -SkipValidation }) {
            "$((Receive-Runspace (Start-Runspace $script)).Errors)" | Should -BeLike '*asks first*EEPROM*'
        }
        $unit.StoreCount | Should -Be 0
    }

    It 'suspends, resumes and waits' {
        (Invoke-MvpCommand selector I2M30000I6R -NoWait).IsBusy | Should -BeTrue
        (Suspend-Mvp selector -PassThru).Position | Should -Be 2
        Resume-Mvp selector -NoWait
        (Wait-Mvp selector -PassThru).Position | Should -Be 6
    }

    It 'takes names for positions from a rig file, and completes them' {
        $path = Join-Path $TestDrive 'rig.psd1'
        Set-Content $path "@{ Version = 1; Devices = @{ named = @{ Type = 'Mvp'; Port = 'COM9'; Positions = @{ Buffer = 3 } } } }"
        $null = Connect-FluidRig $path -Simulate -VirtualTime
        Initialize-Mvp named
        (Set-MvpPosition named buffer -PassThru).Label | Should -Be Buffer
        (TabExpansion2 'Set-MvpPosition named B' 23).CompletionMatches.CompletionText | Should -Be Buffer
    }

    It 'terminates the string on Ctrl+C in <Run>' -ForEach @(
        @{ Run = { Invoke-MvpCommand selector gI1I2GR } }
        @{ Run = { Invoke-MvpCommand selector gI1I2GR -Broadcast All } }
        @{ Run = { Invoke-MvpCommand selector gI1I2GR -NoWait | Wait-Mvp } }
        @{ Run = { Save-MvpProgram selector 0 gI1I2G -Confirm:$false; Start-MvpProgram selector 0 } }
        @{ Run = { Invoke-MvpCommand selector gI1I2G; Resume-Mvp selector } }
    ) {
        Invoke-Interrupted $Run -When { $unit.MoveCount -gt 3 }
        Set-MvpPosition selector 7
        $unit.Position | Should -Be 7
    }

    It 'reads a brief status in two exchanges' {
        Set-MvpPosition selector 3
        $simulator = Get-FluidSimulator $selector
        $before = $simulator.RequestCount
        $status = Get-MvpStatus selector -Brief
        $status.Position, $status.IsBusy, $status.Angle, ($simulator.RequestCount - $before) | Should -Be 3, $false, $null, 2
    }

    It 'keeps the valve type of a rig through a power cut, and checks a sheet against it' {
        $simulator = Start-FluidSimulator -Type Mvp -VirtualTime -Option @{ ValveType = 'ThreeWayY' }
        $path = Join-Path $TestDrive 'typed.psd1'
        Set-Content $path "@{ Version = 1; Devices = @{ typed = @{ Type = 'Mvp'; Port = '$($simulator.Port)'; Settings = @{ ValveType = 'FourWay' } } } }"
        $rows = 'At,Device,Action,Value', ',typed,Initialize,', ',typed,Position,4', ',typed,Position,5' | ConvertFrom-Csv
        @($rows | Test-FluidProtocol -RigPath $path 6>$null).Message | Should -BeLike '*FourWay*no position 5*'

        $null = Connect-FluidRig $path
        Set-FluidRig $path
        $simulator.PowerCycle()
        $null = $rows[0, 1] | Invoke-FluidProtocol -WarningVariable warnings -WarningAction SilentlyContinue
        $simulator.Devices[0].Angle | Should -Be 270
        @($warnings).Message | Should -BeLike '*ThreeWayY in place of FourWay*'
    }

    It 'refuses a sheet whose StartRow skips its Initialize' {
        Restart-FluidDevice selector -WarningAction SilentlyContinue
        $rows = 'At,Device,Action,Value', ',selector,Initialize,', ',selector,Command,J1R', '1h,selector,Position,4' | ConvertFrom-Csv
        Assert-Failure InvalidArgument { $rows | Invoke-FluidProtocol -StartRow 2 } -Like '*Row 3*not be initialized*'
        $unit.Outputs | Should -Be 0
    }

    It 'ends a halt of a unit that stands in for a real one' {
        $null = Connect-FluidDevice -Type Mvp -Simulate -Name standIn
        (Invoke-MvpCommand standIn H1J2R -WarningVariable warning -WarningAction SilentlyContinue).IsBusy | Should -BeFalse
        "$warning" | Should -BeLike '*rehearsal*'
    }

    It 'fits its tables into 80 columns' {
        $outputs = (Get-MvpStatus), (Invoke-MvpCommand selector I1gI2M1000I8gI3M1000I5M1000G10G5R), (Test-MvpCommand I1I9R), (Test-MvpCommand I1I9R).Problems[0]
        $tables = $outputs | ForEach-Object { $_ | Out-String -Width 80 }
        $tables[0] | Should -Match 'Position.*Error'
        $tables[1] | Should -Match 'IsBusy +Error +Data'
        $tables[2] | Should -Match 'False +Column 3'
        $tables[3] | Should -Match '3 +Error +I9'
    }
}

Describe 'Several MVP/4 units on a line' {
    BeforeEach {
        $simulator = Start-FluidSimulator -Type Mvp -Address 0, 1, 2, F -VirtualTime
        $all = 0, 1, 2, 'F' | ForEach-Object { Connect-FluidDevice -Type Mvp -Port $simulator.Port -Address $_ -Name "v$_" }
    }

    AfterEach { Reset-Fluidics }

    It 'sends a broadcast once however many of its units are named' {
        ($all | Invoke-MvpCommand -Command ZR -Broadcast Quad).Device | Should -Be v0, v1, v2, vF
        $simulator.Devices.InitializationCount | Should -Be 1, 1, 1, 1
        $null = Invoke-MvpCommand v1 J3R -Broadcast Pair
        ($all | Get-MvpStatus).Outputs | Should -Be 3, 3, 0, 0
    }

    It 'holds a broadcast until every connected unit can take it' {
        Initialize-Mvp v*
        Set-MvpPosition v1 8 -Direction Clockwise -NoWait
        $null = Invoke-MvpCommand v0 h26003R -Broadcast Pair
        Wait-Mvp v1
        $simulator.Devices.Position | Should -Be 3, 3, 1, 1

        $null = Invoke-MvpCommand v1 H1R -NoWait
        Assert-Failure DeviceRefused { Invoke-MvpCommand v0, v1 h26005R -Broadcast Pair } -Like 'v1 on *still running*'
        $null = Invoke-MvpCommand v2 h26005R -Broadcast Pair
        $simulator.Devices.Position | Should -Be 3, 3, 5, 1
    }

    It 'confirms a broadcast on each unit that is named' {
        Initialize-Mvp v*
        Set-MvpConfiguration v1 -Movement Off
        (Invoke-MvpCommand v0, v1, v2 h26004R -Broadcast All -ErrorAction SilentlyContinue -ErrorVariable failures).Device | Should -Be v0, v2
        "$failures" | Should -BeLike 'v1 on *movement is off*'

        $null = Invoke-MvpCommand v2 gh24001h24008GR -NoWait
        (Invoke-MvpCommand v0, v2 T -Broadcast All).IsBusy | Should -Be $false, $false
    }

    It 'reports a connected unit that missed a broadcast, whether it was named or not' {
        Initialize-Mvp v*
        $simulator.Devices[1].MissesBroadcasts = $true
        foreach ($named in 'v0', ('v0', 'v1')) {
            (Invoke-MvpCommand $named I5R -Broadcast Pair -ErrorAction SilentlyContinue -ErrorVariable failures).Device | Should -Be v0
            $failures.TargetObject | Should -Be v1
            $failures.FullyQualifiedErrorId | Should -BeLike 'VerifyFailed*'
        }
    }

    It 'does not list a syringe pump as an MVP/4' {
        $line = Start-FluidSimulator -Type Mvp -Address 0, 1 -VirtualTime
        $line.Devices[0].IsSyringePump = $true
        (Find-FluidDevice -Port $line.Port -Type Mvp -WarningVariable warning -WarningAction SilentlyContinue).Address | Should -Be 1
        "$warning" | Should -BeLike '*syringe pump*'
    }

    It 'goes on to the others when one fails' {
        Initialize-Mvp v0, v2, vF
        Set-MvpPosition v* 4 -ErrorAction SilentlyContinue -ErrorVariable failures
        $failures.TargetObject | Should -Be v1
        $simulator.Devices.Position | Should -Be 4, 1, 4, 4
    }

    It 'terminates every unit that Wait-Mvp was given on Ctrl+C' {
        $null = Invoke-MvpCommand v0, v1 gH1M1000GR -NoWait
        $requests = $simulator.RequestCount
        Invoke-Interrupted { Wait-Mvp v0, v1 } -When { $simulator.RequestCount -gt $requests }
        Wait-Until { $simulator.Devices.IsBusy -notcontains $true }
    }

    It 'says that nothing answers at a free address' {
        Assert-Failure NoReply { Connect-FluidDevice -Type Mvp -Port $simulator.Port -Address 7 } -Like '*Address 7*'
        Assert-Failure InvalidArgument { Connect-FluidDevice -Type Mvp -Port $simulator.Port -Address 16 }
    }
}

Describe 'Ctrl+C during an MVP/4 move' {
    AfterEach { Reset-Fluidics }

    It 'ends <Run>' -ForEach @(
        @{ Run = { Initialize-Mvp slow } }
        @{ Run = { Set-MvpPosition slow 8 -Direction Clockwise } }
        @{ Run = { Set-MvpPosition slow 8 -Direction Clockwise -NoWait; Suspend-Mvp slow } }
    ) {
        # At this speed the move takes half a minute.
        $slow = Connect-FluidDevice -Type Mvp -Simulate -Speed 0.02 -Name slow
        $simulator = Get-FluidSimulator $slow
        $null = Invoke-MvpCommand slow ZR -NoWait
        $simulator.Advance('00:00:01')
        Invoke-Interrupted $Run -When { $simulator.Devices[0].RunCount -eq 2 -and ("$Run" -notlike '*Suspend*' -or (Get-SentChange slow) -contains 'T') }
        Wait-Until { (Get-SentChange slow) -contains 'T' }
        $simulator.Advance('00:00:01')
        (Invoke-MvpCommand slow Q).IsBusy | Should -BeFalse
    }
}

Describe 'Test-MvpCommand' {
    It 'gives problems with their columns, and the run time, with no device' {
        $good, $bad, $endless = 'I3M1000I1G8R', 'I1I9zR', 'gI1I2GR' | Test-MvpCommand
        $good.IsValid, $good.RunTime | Should -Be $true, ([timespan]'00:00:11')
        $bad.IsValid, $bad.Column | Should -Be $false, 3
        $bad.Problems.Column | Should -Be 3, 5
        $endless.IsEndless | Should -BeTrue
        (Test-MvpCommand I2R -ValveType ThreeWayY).RunTime.TotalMilliseconds | Should -Be 250
        ([pscustomobject]@{ Command = 'ZR' } | Test-MvpCommand).Command | Should -Be ZR
    }
}

Describe 'MVP/4 through a pseudo-terminal' {
    AfterEach { Reset-Fluidics }

    It 'initializes and moves in <_>' -ForEach Standard, Terminal, Can {
        Assert-PseudoTerminal
        $simulator = Start-FluidSimulator -Type Mvp -Address 10 -Protocol $_ -Transport Pty
        $mvp = Connect-FluidDevice -Type Mvp -Port $simulator.Port -Address A -Protocol $_ -Timeout 10s
        $mvp | Initialize-Mvp -Timeout 1min
        Set-MvpPosition $mvp 3 -Timeout 1min
        $simulator.Devices[0].Position | Should -Be 3
        $null = Invoke-MvpCommand $mvp I2M10J3M10h24004M10I5R -Timeout 1min
        $simulator.Devices[0].Position, $simulator.Devices[0].MoveCount | Should -Be 5, 4
        $mvp.Firmware | Should -Be 'MVP4 simulator 1.0.0'
    }

    It 'is booted, initialized and moved by python-can with the manual''s frames' {
        Assert-PseudoTerminal
        Assert-Peer -PythonModule can
        $simulator = Start-FluidSimulator -Type Mvp -Protocol Can -Transport Pty
        $frames = /usr/bin/python3 (Get-RepositoryPath tests/Cmdlets/Support/mvp_can_client.py) $simulator.Port
        $LASTEXITCODE | Should -Be 0
        $frames | Should -Be '482#', '501#', '501#6000', '506#6000', '501#', '501#6000', '503#60004D5650342073', '504#696D756C61746F72', '506#20312E302E30'
        $simulator.Devices[0].Position, $simulator.Devices[0].MoveCount | Should -Be 5, 3
    }
}
