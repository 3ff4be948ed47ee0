Describe 'Sheets as people write them' {
    BeforeEach {
        $sheet = Join-Path $TestDrive "$([guid]::NewGuid()).csv"
        $null = Connect-FluidDevice -Type ValveHub -Simulate -VirtualTime -Name hub
    }

    AfterEach { Reset-Fluidics }

    It 'warns of a Duration column from every cmdlet, and still runs' {
        Set-Content $sheet 'At,Device,Action,Value,Duration', '0s,hub,On,1,30s'
        (Import-FluidProtocol $sheet -WarningVariable imported 3>$null).Row | Should -Be 2
        (Invoke-FluidProtocol $sheet -WarningVariable run 3>$null).Row | Should -Be 2
        (Import-Csv $sheet | Invoke-FluidProtocol -WarningVariable piped 3>$null).Row | Should -Be 1
        $tested = Test-FluidProtocol $sheet 6>$null
        "$($tested.Severity)" | Should -Be Warning
        "$imported", "$run", "$piped", $tested.Message | Should -BeLike "*'Duration' is ignored*"
    }

    It 'reads piped rows as it reads the file' {
        Set-Content $sheet 'Time (s),Device,Action,Value,Enabled', '0,hub,On,1,1', '# a comment, with a comma',
            '#1,hub,On,2', '2,hub,On,3,no', '90,hub,On,4,'
        $results = Import-Csv $sheet | Invoke-FluidProtocol -WarningVariable warned
        $results | ForEach-Object { "$($_.Planned.TotalSeconds) $($_.Value)" } | Should -Be '0 1', '90 4'
        $warned | Should -BeNullOrEmpty
        "$((Get-FluidSimulator hub).Devices[0].OpenValves)" | Should -Be '1 4'
    }

    It 'takes units and leaves out totals in piped rows too' {
        Set-Content $sheet 'At,Device,Action,Value', 'min,,,-', '0,hub,On,1', '2,hub,On,4', 'Total,,,5'
        $results = Import-Csv $sheet | Invoke-FluidProtocol -WarningVariable warned 3>$null
        $results | ForEach-Object { "$($_.Planned.TotalSeconds) $($_.Value)" } | Should -Be '0 1', '120 4'
        "$warned" | Should -BeLike '*units*totals*'
    }

    It 'splits the one column that Import-Csv makes of a file with semicolons' {
        Set-Content $sheet 'At;Device;Action;Value;Note', '0s;hub;On;1;', '# a; b', ';;;;', ';hub;On;"2 4";Open'
        (Import-Csv $sheet | Invoke-FluidProtocol -WarningVariable warned 3>$null).Value | Should -Be '1', '2 4'
        "$warned" | Should -BeLike '*one column*-Path*'
        "$((Get-FluidSimulator hub).Devices[0].OpenValves)" | Should -Be '1 2 4'
    }

    It 'warns of letters that were lost on the way to the pipeline' {
        $row = @{ Device = 'hub'; Action = 'On'; Value = 1; Note = "dilu$([char]0xFFFD)" }
        $null = $row | Invoke-FluidProtocol -WarningVariable warned 3>$null
        "$warned" | Should -BeLike '*letters*-Encoding*'
    }

    It 'moves nothing if Import-Csv may have lost a part of <Lines>' -ForEach @(
        @{ Lines = 'At;Device;Action;Value', '0s;hub;On;1,4'; Like = '*-Path*' }
        @{ Lines = 'At;Device;Action;Value;Note', '0s;hub;On;2;', '0s;hub;On;1,4;'; Like = '*-Path*' }
        @{ Lines = 'At;Device;Action;Value;Note', '0s;hub;On;2;', ',5s;hub;On;1;'; Like = '*-Path*' }
        @{ Lines = 'At;Device;Action;Value;Note;Enabled', '0s;hub;On;1;Old, gone;no'; Like = '*-Path*' }
        @{ Lines = 'At;Device;Action;Value;Note', '1.500s;hub;On;1;'; Like = '*thousands*' }
        @{ Lines = 'Wash', 'At,Device,Action,Value', '0s,hub,On,1'; Like = "*-Path*'Wash'*title*" }
    ) {
        Set-Content $sheet $Lines
        Assert-Failure InvalidArgument { Import-Csv $sheet | Invoke-FluidProtocol } -Like $Like -Device hub
    }

    It 'leaves out a hash table that is not enabled' {
        $null = @{ Device = 'hub'; Action = 'On'; Value = 1; Enabled = $false },
            @{ Device = 'hub'; Action = 'On'; Value = 2; Note = '#2' } |
            Invoke-FluidProtocol -WarningVariable warned
        $warned | Should -BeNullOrEmpty
        "$((Get-FluidSimulator hub).Devices[0].OpenValves)" | Should -Be '2'
    }

    It 'shows an escape code in the name of a file as text' {
        if ([Environment]::OSVersion.Platform -eq 'Win32NT') {
            Set-ItResult -Skipped -Because 'Windows allows no control character in the name of a file'
        }
        $journal = "$TestDrive/run$([char]27)c.jsonl"
        Set-Content -LiteralPath $journal '{"format":"fluidics-journal","version":1}', 'damaged'
        $null = Import-FluidJournal -LiteralPath $journal -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike '*run\x1Bc.jsonl, line 2*'
    }

    It 'shows escape codes as text' {
        Set-Content $sheet 'At,Device,Action,Value,Note', "0s,hub,On,1,$([char]27)[2J"
        (Import-FluidProtocol $sheet).Note | Should -BeExactly '\x1B[2J'
        (Import-Csv $sheet | Invoke-FluidProtocol).Note | Should -BeExactly '\x1B[2J'
    }
}
