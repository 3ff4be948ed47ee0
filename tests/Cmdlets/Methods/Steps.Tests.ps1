BeforeAll {
    function Save-Sheet([string] $Name, [string[]] $Rows, [string] $Header = 'At,Device,Action,Value') {
        $path = Join-Path $TestDrive $Name
        Set-Content -LiteralPath $path (@($Header) + $Rows)
        $path
    }

    function Connect-Bench {
        $null = Connect-FluidRig (Get-RepositoryPath tests/Cmdlets/Shipping/Samples/plumbed.psd1) -Simulate @args
        (Get-FluidSimulator inlets).Devices[0], (Get-FluidSimulator feeder).Devices[0]
    }

    function Get-RequestCount { (Get-FluidSimulator | Measure-Object RequestCount -Sum).Sum }
}

Describe 'New-FluidStep' {
    It 'keeps <Typed> as <Value> under <Culture>' -ForEach @(
        foreach ($culture in 'en-US', 'de-DE') {
            @{ Culture = $culture; Typed = 'PBS Dose 1.5uL'; Value = '1.5uL' }
            @{ Culture = $culture; Typed = 'PBS Dose 1.5s'; Value = '1.5s' }
            @{ Culture = $culture; Typed = 'PBS Dose 2.5l'; Value = '2.5l' }
            @{ Culture = $culture; Typed = 'PBS Dose 1,5mL'; Value = '1.5mL' }
            @{ Culture = $culture; Typed = 'camera Signal 007'; Value = '007' }
            @{ Culture = $culture; Typed = 'camera Signal 1e3'; Value = '1e3' }
            @{ Culture = $culture; Typed = '-Action Section -Value 1.10'; Value = '1.10' }
            @{ Culture = $culture; Typed = 'center Pressure (120 + 0.5)'; Value = '120.5' }
        }
    ) {
        $before = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = $Culture
            (& ([scriptblock]::Create("New-FluidStep $Typed"))).Value | Should -BeExactly $Value
        }
        finally { [cultureinfo]::CurrentCulture = $before }
    }

    It 'keeps a name, a time and a timeout as typed' {
        $step = New-FluidStep 007 waitfor 0 -At +1.5s -Timeout 2.5s -Note 'Any text'
        $step.Device, $step.Action, $step.At, $step.Timeout, $step.Note | Should -BeExactly '007', 'WaitFor', '+1.5s', '2.5s', 'Any text'
    }

    It 'refuses <Typed>' -ForEach @(
        @{ Typed = 'hub On 1 -At 90'; Like = '*90*' }
        @{ Typed = '-Action Dose -Value 1mL'; Like = '*no device*' }
        @{ Typed = 'wait 1.5s'; Like = "*-Action Wait -Value '1.5s'*" }
        @{ Typed = 'PBS Dose 1mL -Timeout 5s'; Like = '*Leave -Timeout out*' }
    ) {
        Assert-Failure InvalidArgument ([scriptblock]::Create("New-FluidStep $Typed")) -Like $Like
    }
}

Describe 'Import-FluidProtocol -ForEach' {
    BeforeAll { $round = Save-Sheet round.csv ',{Probe},Dose,{ amount }' }

    It 'fills in <Kind>, and numbers the sections' -ForEach @(
        @{ Kind = 'objects'; Items = 'Probe,Amount', 'A,1 mL', 'B,30s' | ConvertFrom-Csv }
        @{ Kind = 'hash tables'; Items = @{ Probe = 'A'; Amount = '1 mL' }, [ordered]@{ AMOUNT = '30s'; probe = 'B' } }
    ) {
        $rows = Import-FluidProtocol $round -ForEach $Items
        $rows | ForEach-Object { "$_" } | Should -Be 'Section round 1', 'A Dose 1 mL', 'Section round 2', 'B Dose 30s'
    }

    It 'keeps a section that the sheet begins with' {
        $sheet = Save-Sheet own.csv ',,Section,Round {_}', ',,Wait,{_}min'
        (Import-FluidProtocol $sheet -ForEach 3, 7).Value | Should -Be 'Round 3', '3min', 'Round 7', '7min'
    }

    It 'takes what it fills in as one cell of text' {
        $sheet = Save-Sheet text.csv ',,Prompt,{{{Text}}}'
        (Import-FluidProtocol $sheet -ForEach @{ Text = 'a,"b" {Text} $(1)' })[1].Value | Should -BeExactly '{a,"b" {Text} $(1)}'
    }

    It 'is the only thing that gives braces a meaning' {
        (Import-FluidProtocol (Save-Sheet plain.csv ',,Prompt,{Name} {{x}}')).Value | Should -BeExactly '{Name} {{x}}'
    }

    It 'lets an item turn a row off' {
        $sheet = Save-Sheet some.csv ',PBS,Dose,1 mL,', ',Dye,Dose,1 mL,{Stain}' -Header 'At,Device,Action,Value,Enabled'
        $rows = Import-FluidProtocol $sheet -ForEach @{ Stain = $false }, @{ Stain = 'yes' }, @{ Stain = 0 } -WarningAction Stop
        ($rows | Where-Object Action -EQ Dose).Device | Should -Be PBS, PBS, Dye, PBS
    }

    It 'gives no row if one item lacks a name' {
        $import = { Import-FluidProtocol $round -ForEach @{ Probe = 'A'; Amount = '1s' }, @{ Prob = 'B'; Amount = '1s' } @args }
        Assert-Failure InvalidFile $import -Like "*row 2: item 2 has no 'Probe'*"
        & $import -ErrorAction Ignore | Should -BeNullOrEmpty
    }

    It 'refuses <_> as its items' -ForEach '@()', '$null', '1, $null' {
        Assert-Failure InvalidArgument ([scriptblock]::Create("Import-FluidProtocol '$round' -ForEach $_")) -Like '*ForEach*'
    }

    It 'refuses <_>, which PowerShell has rounded to 2' -ForEach '1.5s, 3min', '1.5uL, 1mL', '@{ _ = 1.5s }', '([pscustomobject]@{ _ = 1.5uL })' {
        Assert-PowerShell7
        $sheet = Save-Sheet units.csv ',camera,Signal,{_}'
        Assert-Failure InvalidArgument ([scriptblock]::Create("Import-FluidProtocol '$sheet' -ForEach $_")) -Like '*number 2*in quotes*'
    }

    It 'refuses too many rows before it reads an item' {
        $sheet = Save-Sheet long.csv (1..1000 | ForEach-Object { ',,Wait,{Time}' })
        $reads = [Collections.Generic.List[int]]::new()
        $item = [pscustomobject]@{} | Add-Member ScriptProperty Time { $reads.Add(1); '1s' }.GetNewClosure() -PassThru
        Assert-Failure InvalidFile { Import-FluidProtocol $sheet -ForEach (@($item) * 251) } -Like '*251 items*250,000*'
        $reads | Should -BeNullOrEmpty
        Import-FluidProtocol $sheet -ForEach $item | Should -HaveCount 1001
        $reads | Should -Not -BeNullOrEmpty
    }
}

Describe 'On a plumbed bench' {
    BeforeEach { $hub, $pump = Connect-Bench -VirtualTime }
    AfterEach { Reset-Fluidics }

    Context '-Build' {
        It 'moves nothing after <_>' -ForEach @(
            'throw "no"', 'Write-Error no', 'Write-Error no -ErrorAction Continue', 'Get-Item /no/such/file', 'No-SuchCommand', '1 / 0'
            '[int]::Parse("x")', 'New-FluidStep PBS Dose 1mL -Colour red', 'New-FluidStep PBS Dose 1mL 2mL', 'New-FluidStep PBS Dose 1mL -At 5'
            'Import-FluidProtocol missing.csv', 'break', 'continue', '"stray text"', 'New-FluidStep PSB Dose 1mL', 'New-FluidStep PBS Dose 500'
            'New-FluidStep Dye Dose 2.1mL', 'New-FluidStep PBS Dose tube'
        ) {
            $ErrorActionPreference = 'Continue'
            $block = [scriptblock]::Create("New-FluidStep PBS Dose 1mL; $_; New-FluidStep PBS Dose 1mL")
            $writes = $pump.WriteCount
            Assert-Failure InvalidArgument { Invoke-FluidProtocol -Build $block }
            $hub.OpenValves | Should -BeNullOrEmpty
            $pump.WriteCount | Should -Be $writes
        }

        It 'refuses a block with no step, and one beside piped rows' {
            Assert-Failure InvalidArgument { Invoke-FluidProtocol -Build {} } -Like '*no steps*'
            Assert-Failure InvalidArgument { New-FluidStep PBS Select | Invoke-FluidProtocol -Build { New-FluidStep Dye Select } }
            $hub.OpenValves | Should -BeNullOrEmpty
        }

        It 'numbers steps through files, single steps and passes' {
            $sheet = Save-Sheet wash.csv ',PBS,Dose,{_}uL'
            $results = Invoke-FluidProtocol -Repeat 2 -Build { Import-FluidProtocol $sheet -ForEach 10; New-FluidStep Dye Dose 1.5uL }
            $results.Step | Should -Be (1..6)
            $results[1].Row, $results[1].Source, $results[1].Section | Should -Be 2, $sheet, 'wash 1'
            $results[2].Source | Should -BeNullOrEmpty
            ($results | Where-Object Action -EQ Dose).Microliters | Should -Be 10, 1.5, 10, 1.5
        }

        It 'runs a script block in its turn, and not in a rehearsal' {
            $seen = [Collections.Generic.List[string]]::new()
            $method = { New-FluidStep Dye Select; New-FluidStep -ScriptBlock { $seen.Add("$($hub.OpenValves)") }; New-FluidStep PBS Select }
            $null = Invoke-FluidProtocol -Build $method
            $seen | Should -BeNullOrEmpty
            $null = Invoke-FluidProtocol -Build $method -RealTime
            $seen | Should -Be '2 3'
        }

        It 'ends safe when a script block fails' {
            Assert-Failure ScriptFailed -Like '*no camera*' {
                Invoke-FluidProtocol -RealTime -Build { New-FluidStep Dye Select; New-FluidStep feeder Start; New-FluidStep -ScriptBlock { Write-Error 'no camera' }; New-FluidStep feeder Stop }
            }
            $hub.OpenValves | Should -BeNullOrEmpty
            $pump.IsPumping | Should -BeFalse
        }
    }

    Context 'Files from Get-ChildItem' {
        BeforeEach {
            $folder = New-Item -ItemType Directory (Join-Path $TestDrive ([guid]::NewGuid()))
            $null = Save-Sheet "$($folder.Name)/1 [a].csv" '1min,Dye,Dose,100 uL'
            $null = Save-Sheet "$($folder.Name)/2.csv" '1min,PBS,Dose,200 uL'
        }

        It 'are imported, and checked one by one' {
            (Get-ChildItem $folder | Import-FluidProtocol).Device | Should -Be Dye, PBS
            $checks = Get-ChildItem $folder | Test-FluidProtocol -Summary
            $checks | Should -HaveCount 2
            $checks.Totals.Microliters | Should -Be 100, 200
        }

        It 'run as one method, each with its own times' {
            $results = Get-ChildItem $folder | Invoke-FluidProtocol
            $results.Section | Should -Be '1 [a]', '1 [a]', '2', '2'
            ($results[3].Planned - $results[2].Started).TotalSeconds | Should -Be 60
        }

        It 'move nothing if the last has <_>' -ForEach '90,PBS,Dose,1 mL', ',PSB,Dose,1 mL' {
            $null = Save-Sheet "$($folder.Name)/3.csv" $_
            (Get-Failure { Get-ChildItem $folder | Invoke-FluidProtocol }).Exception.Message | Should -BeLike '*3.csv*'
            $hub.OpenValves | Should -BeNullOrEmpty
            $pump.WriteCount | Should -Be 0
        }
    }

    Context 'Routes' {
        It 'shows what the devices say, whoever set it' {
            (Get-FluidRoute).IsSelected | Should -Be $false, $false
            Set-ValveHubState inlets -Valve 2, 3 -State On
            (Get-FluidRoute | Where-Object IsSelected).Name | Should -Be Dye
            (Get-FluidRoute p*).Steps | Should -Be 'inlets Only Saline Outlet'
        }

        It 'selects in silence, starts no feed, and writes nothing the second time' {
            Set-FluidRoute pbs | Should -BeNullOrEmpty
            $hub.OpenValves | Should -Be 1, 3
            $pump.IsPumping | Should -BeFalse
            $writes = @(Get-SentText inlets) -like '*!*'
            (Get-FluidRoute PBS | Set-FluidRoute -PassThru).IsSelected | Should -BeTrue
            @(Get-SentText inlets) -like '*!*' | Should -Be $writes
        }

        It 'names the route that was meant in <_>' -ForEach 'Get-FluidRoute Dey', 'Set-FluidRoute Dey', 'Invoke-FluidDose Dey 1mL' {
            $before = Get-RequestCount
            (Get-Failure ([scriptblock]::Create($_))).Exception.Message | Should -BeLike '*Dye*'
            Get-RequestCount | Should -Be $before
        }
    }

    Context 'Invoke-FluidDose' {
        It 'gives <Microliters> uL for <Typed>, and leaves the pump as it was' -ForEach @(
            @{ Typed = '1.5uL'; Microliters = 1.5 }
            @{ Typed = "250$([char]0xB5)L"; Microliters = 250 }
            @{ Typed = '1,5ml'; Microliters = 1500 }
            @{ Typed = '1.5s'; Microliters = 12.5 }
            @{ Typed = 'tube'; Microliters = 120 }
            @{ Typed = "'6s at 5 mL/min'"; Microliters = 500 }
        ) {
            $delay = $pump.StrokeDelay
            (& ([scriptblock]::Create("Invoke-FluidDose Dye $Typed -PassThru"))).Microliters | Should -Be $Microliters
            $hub.OpenValves | Should -Be 2, 3
            $pump.IsPumping | Should -BeFalse
            $pump.StrokeDelay | Should -Be $delay
        }

        It 'refuses <_>' -ForEach '500', '0uL', '-1mL', '1,500mL', '3mL', "'1mL at 9 mL/min'", '$null' {
            $null = Get-Failure ([scriptblock]::Create("Invoke-FluidDose Dye -Amount:$_"))
            $hub.OpenValves | Should -BeNullOrEmpty
            $pump.WriteCount | Should -Be 0
        }
    }

    It 'changes nothing under -WhatIf in <_>' -ForEach 'Set-FluidRoute PBS', 'Invoke-FluidDose PBS 1mL', 'Invoke-FluidProtocol -Build { New-FluidStep PBS Dose 1mL }' {
        $writes = $pump.WriteCount
        $ended = Receive-Runspace (Start-Runspace ([scriptblock]::Create("$_ -WhatIf")))
        $ended.Errors + $ended.Output | Should -BeNullOrEmpty
        $hub.OpenValves | Should -BeNullOrEmpty
        $pump.WriteCount | Should -Be $writes
    }

    It 'shows the pass and the note in the table' {
        $table = Invoke-FluidProtocol -Repeat 2 -Build { New-FluidStep PBS Dose 1mL -Note 'Rinse well' } | Out-String -Width 80
        $table | Should -Match '(?m)^Pass +Row .* Note'
        $table | Should -Match '(?m)^ +2 +1 PBS +Dose 1mL .* Rinse well'
    }
}

Describe 'In real time' {
    BeforeEach { $hub, $pump = Connect-Bench }
    AfterEach { Reset-Fluidics }

    It 'progress has the section, the step, and the time left in hours and minutes' {
        $run = Start-Runspace {
            Invoke-FluidProtocol -RealTime -Build { New-FluidStep PBS Select; New-FluidStep -Action Section -Value Soak; New-FluidStep -Action Wait -Value 22h31min }
        }
        $progress = $run.Shell.Streams.Progress
        Wait-Until { $progress.Count -and $progress[$progress.Count - 1].StatusDescription -like '*to go*' }
        Stop-FluidDevice inlets
        $shown = ((Receive-Runspace $run).Progress | Where-Object StatusDescription -Like '*to go*')[0]
        $shown.StatusDescription | Should -Match '^Soak\. Row 3: Wait .* to go\. Step 3 of 3, 22 h \d+ min left$'
        $shown.SecondsRemaining | Should -Be -1 -Because 'the console would show them as 81060s'
    }

    It 'Ctrl+C stops the feed of a dose' {
        Invoke-Interrupted { Invoke-FluidDose PBS 1h } -When { $pump.IsPumping }
        Wait-Until { -not $pump.IsPumping -and $hub.OpenValves.Count -eq 0 }
    }
}
