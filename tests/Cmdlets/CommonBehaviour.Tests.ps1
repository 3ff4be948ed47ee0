Describe 'What every cmdlet does alike' {
    BeforeEach {
        $a, $b, $c = 'a', 'b', 'c' | ForEach-Object { Connect-FluidDevice ValveHub -Simulate -VirtualTime -Name "hub$_" }
    }

    AfterEach { Reset-Fluidics }

    It 'takes objects, names, wildcards and any output as -Device' {
        (Get-ValveHubState $b, huba -Valve 1).Device | Should -Be hubb, huba
        (Get-ValveHubState 'hub[bc]' -Valve 1).Device | Should -Be hubb, hubc
        ('HUBC', $a, (Get-FluidStatus hubb) | Get-ValveHubState -Valve 1).Device | Should -Be hubc, huba, hubb
        Get-FluidDevice 'x*' | Should -BeNullOrEmpty
    }

    It 'falls back to the one device that fits, and lists them when several do' {
        Assert-Failure DeviceNotFound { Get-ValveHubState } -Like '*huba, hubb, hubc*'
        Assert-Failure DeviceNotFound { Get-MvpStatus } -Like '*huba (ValveHub)*'
        Assert-Failure DeviceNotFound { Get-MvpStatus huba } -Like '*needs Mvp*' -Device $a
        Connect-FluidDevice Mvp -Simulate -VirtualTime -Name selector
        (Get-MvpStatus).Device | Should -Be selector
    }

    It 'does nothing for an empty pipeline, and refuses $null' {
        Disconnect-FluidDevice hubb, hubc
        @() | Set-ValveHubState -Valve 1 -State On
        Set-ValveHubState @() -Valve 1 -State On
        Assert-Failure InvalidArgument { Set-ValveHubState $null -Valve 1 -State On }
        Assert-Failure InvalidArgument { Set-ValveHubState $a, $null -Valve 1 -State On }
        Assert-Failure InvalidArgument { $null | Set-ValveHubState -Valve 1 -State On }
        Assert-Failure InvalidArgument { Set-ValveHubState '' -Valve 1 -State On }
        Get-SentText huba | Should -HaveCount 3
    }

    It 'reads ports at once and writes in input order' {
        $slow = Connect-FluidDevice ValveHub -Simulate -Name slow -Timeout 5min
        Set-FluidSimulator slow -Fault LateReply -FaultDelay 4min -FaultCount 1
        $run = Start-Runspace { 'slow', 'huba' | Get-ValveHubState -Valve 1 }
        Wait-Until { (Get-SentText huba) -contains '<VALVE?:1' -and (Get-FluidSimulator $slow).FaultCount }
        Set-FluidSimulator slow -Advance 4min
        (Receive-Runspace $run).Output.Device | Should -Be slow, huba
    }

    It 'keeps the order of a script that changes a device between piped queries' {
        $states = & { $a; $b; Set-ValveHubState $a -Valve 1 -State On; $a } | Get-ValveHubState -Valve 1
        $states.State | Should -Be Off, Off, On
    }

    It 'runs the same change once a device, however many rows name it' {
        Get-ValveHubState huba | Set-ValveHubState -Valve 1 -State On
        Get-SentText huba | Where-Object { $_ -like '*!*' } | Should -HaveCount 1
    }

    It 'goes on past a device that fails' {
        Set-FluidSimulator hubb -Fault LostRequest
        $read = Get-ValveHubState huba, nobody, hubb, hubc -Valve 1 -ErrorVariable problems -ErrorAction SilentlyContinue
        $read.Device | Should -Be huba, hubc
        $problems.FullyQualifiedErrorId -replace ',.*' | Should -Be DeviceNotFound, NoReply
        Set-ValveHubState hub* -Valve 2 -State On -ErrorAction SilentlyContinue
        (Get-ValveHubState hubc -Valve 2).State | Should -Be On
    }

    It 'sends nothing under -WhatIf, and shows the frames under -Verbose' {
        $null = Receive-Runspace (Start-Runspace { Set-ValveHubState huba -Valve 1 -State On -WhatIf; Stop-FluidDevice huba -WhatIf; Restart-FluidDevice huba -WhatIf })
        Get-SentText huba | Should -HaveCount 3
        (Set-ValveHubState huba -Valve 1 -State On -Verbose 4>&1).Message | Should -Contain 'huba: sent <VALVE!:1:1'
        (Get-ValveHubState huba, hubb -Valve 2 -Verbose 4>&1).Message | Should -Contain 'hubb: sent <VALVE?:2'
    }

    It 'asks first where harm can be done, and sends nothing if nobody answers' {
        $center = Connect-FluidDevice ControlCenter -Simulate -VirtualTime -Name center
        (Receive-Runspace (Start-Runspace { Invoke-ElveflowCommand center EEPRS -Write })).Errors[0].Exception.Message | Should -BeLike '*-Confirm:$false*'
        Get-SentText $center | Should -Not -Contain '<EEPRS!'
        Invoke-ElveflowCommand center EEPRS -Write -Confirm:$false
        Get-SentText $center | Should -Contain '<EEPRS!'
    }

    It 'says the same when it is $ConfirmPreference that asks' {
        $errors = (Receive-Runspace (Start-Runspace { $ConfirmPreference = 'Low'; Set-ValveHubState huba 1 On })).Errors
        $errors.FullyQualifiedErrorId | Should -BeLike 'InvalidArgument*'
        Get-SentText huba | Should -HaveCount 3
    }

    It 'reads the duration <Typed> under <Culture>' -ForEach @(
        foreach ($culture in 'en-US', 'de-DE') {
            '1.5s', "'1.5s'", "'1.5 s'", '1500ms', '0.025min', '00:00:01.5', '([timespan]::FromSeconds(1.5))' | ForEach-Object { @{ Typed = $_; Culture = $culture } }
        }
    ) {
        $before = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = $Culture
            $silent = Start-FluidSimulator ValveHub -VirtualTime -Fault LostRequest
            Assert-Failure NoReply ([scriptblock]::Create("Connect-FluidDevice ValveHub $($silent.Port) -Timeout $Typed")) -Like '*tries of 1.5s*'
        }
        finally { [cultureinfo]::CurrentCulture = $before }
    }

    It 'refuses the duration <_>' -ForEach '500', '1.5', "'1,5s'", '1,5s', '1:30', '-1s', '0s', '1d', '$null', '(1.5s + 1)' {
        if ($_ -like '(*') { Assert-PowerShell7 }
        Assert-Failure InvalidArgument ([scriptblock]::Create("Restart-FluidDevice huba -Timeout $_")) -Like '*Timeout*' -Device $a
    }

    It 'says that a duration in a table needs quotes' {
        Assert-PowerShell7
        $terms = @{ Timeout = 30s }
        Assert-Failure InvalidArgument { Restart-FluidDevice huba @terms } -Like "*in quotes*'30s'*" -Device $a
    }

    It 'does not take hex that lacks its 0x for a decimal number' {
        Assert-Failure InvalidArgument { Set-ValveHubState huba -Register 1D } -Like "*'1D'*" -Device $a
        Assert-Failure InvalidArgument { Connect-FluidDevice Mvp -Simulate -Address 0D }
    }

    It 'never adds several choices up to another' {
        { Connect-FluidDevice ControlCenter, Mvp -Simulate } | Should -Throw '*several values*'
        { Get-FluidDevice -Type $null } | Should -Throw '*$null*'
        Connect-FluidDevice Mvp -Simulate -Name selector
        (Get-FluidDevice -Type 'ValveHub, Mvp').Name | Should -Be huba, hubb, hubc, selector
    }

    It 'never takes a choice of another kind by its number' {
        { Connect-FluidDevice -Type $a.State -Simulate } | Should -Throw '*Connected*'
        $remote = [Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($a.State))
        { Connect-FluidDevice -Type $remote -Simulate } | Should -Throw '*Connected*'
        (Connect-FluidDevice -Type $a.Type -Simulate).Type | Should -Be ValveHub
    }

    It 'refuses a pattern that fits no file, and a name that no file can have' {
        Assert-Failure InvalidFile { Export-FluidRig (Join-Path $TestDrive '*.psd1') } -Like 'No file fits*'
        Assert-Failure InvalidArgument { Import-FluidTrace -LiteralPath (Join-Path $TestDrive "a`0b") }
        Get-ChildItem $TestDrive | Should -BeNullOrEmpty
    }

    It 'puts numbers on the wire the same way under <_>' -ForEach 'en-US', 'de-DE' {
        $before = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = $_
            Invoke-ElveflowCommand huba PRESS -Write -Argument (0.1 + 0.2), 1e-5, '1.5', ([psobject]2.5) -ErrorAction Ignore
            (Get-SentText huba)[-1] | Should -Be '<PRESS!:0.3:0.00001:1.5:2.5'
            Assert-Failure InvalidArgument { Set-ValveHubState huba -Register '1,5' } -Device $a
            Assert-Failure InvalidArgument { Set-ValveHubState huba -Register 1.5s } -Device $a
        }
        finally { [cultureinfo]::CurrentCulture = $before }
    }

    It 'stops the others when one fails, even under -ErrorAction Stop' {
        Set-ValveHubState hub* -Valve 1 -State On
        Set-FluidSimulator huba -Unplug
        { Stop-FluidDevice nobody, hub* -ErrorAction Stop } | Should -Throw
        (Get-ValveHubState hubb, hubc -Valve 1).State | Should -Be Off, Off
        Assert-Failure ConnectionLost { Stop-FluidDevice -All }
    }

    It 'completes <Line> without touching a line' -ForEach @(
        @{ Line = 'Get-ValveHubState hubb'; Expected = 'hubb' }
        @{ Line = 'Get-MvpStatus -Device '; Expected = "'it''s mine'" }
        @{ Line = 'Connect-FluidDevice -Port sim://m'; Expected = 'sim://mvp1' }
    ) {
        Connect-FluidDevice Mvp -Simulate -Name "it's mine"
        $requests = (Get-FluidSimulator).RequestCount
        (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText | Should -Be $Expected
        (Get-FluidSimulator).RequestCount | Should -Be $requests
    }
}
