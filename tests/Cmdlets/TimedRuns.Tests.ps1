BeforeAll {
    function Save-Sheet([string[]] $Row, [string] $Name = 'p.csv') {
        $path = Join-Path $folder $Name
        Set-Content -LiteralPath $path -Value (@('At,Device,Action,Value,Note') + $Row)
        $path
    }

    function Get-OpenValve([string] $Device) { "$((Get-FluidSimulator $Device).Devices[0].OpenValves)" }
}

Describe 'Runs' {
    BeforeEach {
        $folder = (New-Item -ItemType Directory (Join-Path $TestDrive ([guid]::NewGuid()))).FullName
        $journal = Join-Path $folder 'run [1].jsonl'
        $hub = Connect-FluidDevice -Type ValveHub -Simulate -VirtualTime -Name hub
    }

    AfterEach { Reset-Fluidics }

    Context 'Import-FluidProtocol' {
        It 'gives rows that come back the same through Export-Csv' {
            $rows = Import-FluidProtocol (Save-Sheet '00:02:00,hub,on,"1,4",Open', '"+1,5 s",hub,OFF,1-4,')
            $rows | ForEach-Object { "$($_.Row)|$($_.At)|$($_.Action)|$($_.Value)" } | Should -Be '2|2min|On|1,4', '3|+1.5s|Off|1-4'
            $rows | Export-Csv "$folder/again.csv" -Delimiter ';' -Encoding unicode
            Get-Item "$folder/again.csv" | Import-FluidProtocol | ConvertTo-Json | Should -Be ($rows | ConvertTo-Json)
        }

        It 'lists every doubtful row, and gives no row of any file' {
            $null = Save-Sheet '0s,hub,On,1' -Name a.csv
            $null = Save-Sheet '0s,hub,On,1', '1:30,hub,On,2', ',hub,Off,4-Jan' -Name b.csv
            Assert-Failure InvalidFile { Import-FluidProtocol "$folder/*.csv" } -Like '*b.csv*Row 3, At*Row 4, Value*'
            Import-FluidProtocol "$folder/*.csv" -ErrorAction Ignore | Should -BeNullOrEmpty
        }

        It 'refuses a missing file and one past the size limit' {
            Assert-Failure InvalidFile { Import-FluidProtocol "$folder/none.csv" } -Like '*no such file*'
            [IO.File]::WriteAllBytes("$folder/big.csv", [byte[]]::new(33MB))
            Assert-Failure InvalidFile { Import-FluidProtocol "$folder/big.csv" } -Like '*limit of 32 MB*'
        }
    }

    Context 'Test-FluidProtocol' {
        It 'gives each problem as an object, and nothing for a good sheet but its run time' {
            (Test-FluidProtocol (Save-Sheet '5,hub,On,1', ',hub,On,17', ',nobody,On,1') 6>$null).Row | Should -Be 2, 3, 4
            Test-FluidProtocol (Save-Sheet '0s,hub,On,1', '90s,hub,Off,1') -InformationVariable said 6>$null | Should -BeNullOrEmpty
            "$said" | Should -BeLike '*Expected run time: 1 min 30 s*'
            Get-SentText hub | Should -Not -BeLike '*!*'
        }

        It 'checks against a rig file with nothing connected' {
            Reset-Fluidics
            Set-Content "$folder/rig.psd1" "@{ Version = 1; Devices = @{ bank = @{ Type = 'ValveHub'; Port = 'COM4'; Valves = @{ inlet = 3 } } } }"
            $summary = Test-FluidProtocol (Save-Sheet '2h,bank,On,inlet') -RigPath "$folder/rig.psd1" -Summary
            "$($summary.IsValid) $($summary.ExpectedTime) $($summary.Devices)" | Should -Be 'True 02:00:00 bank'
            (Test-FluidProtocol (Save-Sheet '2h,bank,On,outlet') -RigPath "$folder/rig.psd1" 6>$null).Message | Should -BeLike '*outlet*inlet*'
        }
    }

    Context 'Invoke-FluidProtocol' {
        It 'refuses a list of valves that Import-Csv has split into a value and a note' {
            $rows = 'At,Device,Action,Value,Note', ',hub,On,1,4' | ConvertFrom-Csv
            (Get-Failure { $rows | Invoke-FluidProtocol }).Exception.Message | Should -BeLike "*'1,4' could be one value*"
            (Get-ValveHubStatus hub).OpenValves | Should -BeNullOrEmpty
        }

        It 'rehearses a day across all five families, and leaves them as the rows set them' {
            Reset-Fluidics
            $types = @{ hub = 'ValveHub'; center = 'ControlCenter'; selector = 'Mvp'; pool = 'Ampv'; pump = 'Xavitech' }
            $types.Keys | ForEach-Object { $null = Connect-FluidDevice -Type $types[$_] -Simulate -Name $_ }
            $sheet = Save-Sheet '0s,selector,Initialize,', ',selector,Position,3', ',hub,On,1 4', '+1.5s,pump,Start,', '1h,center,On,2', '12h,pool,Mode,Backwash', '24h,pump,Stop,'
            $results = Invoke-FluidProtocol $sheet -JournalPath $journal 3>$null
            $results.Row | Should -Be (2..8)
            $results.IsLate | Should -Not -Contain $true
            $results[-1].Started | Should -Be ([timespan]::FromDays(1))
            ($results[5].Confirmed - $results[5].Started).TotalSeconds | Should -BeGreaterThan 30
            (Get-OpenValve hub), (Get-OpenValve center), (Get-FluidStatus selector).Detail.Position | Should -Be '1 4', '2', 3
            Import-FluidJournal -LiteralPath $journal | ConvertTo-Csv | Should -Be ($results | ConvertTo-Csv)
        }

        It 'takes objects and hash tables as rows' {
            $rows = @{ At = [timespan]'00:01:00'; Device = 'hub'; Action = 'On'; Value = 1, 4 }, [pscustomobject]@{ device = 'HUB'; action = 'off'; value = 1 }
            $results = $rows | Invoke-FluidProtocol -Repeat 2 -RepeatInterval 1h
            $results | ForEach-Object { "$($_.Pass).$($_.Row) $($_.Device)" } | Should -Be '1.1 hub', '1.2 hub', '2.1 hub', '2.2 hub'
            $results[2].Planned | Should -Be ([timespan]'01:01:00')
            Get-OpenValve hub | Should -Be 4
            @() | Invoke-FluidProtocol | Should -BeNullOrEmpty
        }

        It 'moves nothing for <Name>' -ForEach @(
            @{ Name = 'a bad last row'; Id = 'InvalidFile'; Run = { Invoke-FluidProtocol (Save-Sheet ',hub,On,1', ',hub,On,17') } }
            @{ Name = 'a bad piped row'; Id = 'InvalidArgument'; Run = { $good, @{ At = 5; Device = 'hub'; Action = 'On'; Value = 1 } | Invoke-FluidProtocol } }
            @{ Name = 'a null among the rows'; Id = 'InvalidArgument'; Run = { $good, $null, $good | Invoke-FluidProtocol } }
            @{ Name = 'text among the rows'; Id = 'InvalidArgument'; Run = { $good, 'p.csv' | Invoke-FluidProtocol } }
            @{ Name = 'times under another name'; Id = 'InvalidArgument'; Run = { $good + @{ Delay = '1h' } | Invoke-FluidProtocol } }
            @{ Name = 'a repeat of 1,5'; Id = 'InvalidArgument'; Run = { $good | Invoke-FluidProtocol -Repeat '1,5' } }
            @{ Name = 'an interval with no unit'; Id = 'InvalidArgument'; Run = { $good | Invoke-FluidProtocol -RepeatInterval 60 } }
            @{ Name = 'a start row that is not there'; Id = 'InvalidArgument'; Run = { $good | Invoke-FluidProtocol -StartRow 9 } }
            @{ Name = 'an empty journal path'; Id = 'InvalidArgument'; Run = { $good | Invoke-FluidProtocol -JournalPath $null } }
            @{ Name = 'a journal in no folder'; Id = 'InvalidFile'; Run = { $good | Invoke-FluidProtocol -JournalPath "$folder/none/j.jsonl" } }
        ) {
            $good = @{ Device = 'hub'; Action = 'On'; Value = 1 }
            $ErrorActionPreference = 'Continue'
            Assert-Failure $Id $Run
            (Get-FluidTrace $hub | Where-Object Direction -EQ Sent).Text -like '*!*' | Should -BeNullOrEmpty
        }

        It 'neither moves nor writes a journal with -WhatIf' {
            Invoke-FluidProtocol (Save-Sheet ',hub,On,1') -JournalPath $journal -WhatIf | Should -BeNullOrEmpty
            Get-OpenValve hub | Should -Be ''
            Test-Path -LiteralPath $journal | Should -BeFalse
        }

        It 'asks about Waste before the first row, and -Confirm:$false answers' {
            $null = Connect-FluidDevice -Type Ampv -Simulate -Name pool
            $sheet = Save-Sheet ',hub,On,1', '1h,pool,Mode,Waste 30s', '2h,hub,On,2'
            $unasked = Receive-Runspace (Start-Runspace { Invoke-FluidProtocol $args[0] } $sheet)
            "$($unasked.Errors)" | Should -BeLike '*Row 3 (pool Mode Waste 30s)*-Confirm:$false*'
            Get-OpenValve hub | Should -Be ''
            (Receive-Runspace (Start-Runspace { Invoke-FluidProtocol $args[0] -StartRow 4 } $sheet)).Output.Row | Should -Be 4
            Invoke-FluidProtocol $sheet -Confirm:$false | Should -HaveCount 3
        }

        It 'names the row of a fault, after the results before it' {
            $null = Connect-FluidDevice -Type Mvp -Simulate -Name other | Save-MvpProgram -Slot 1 -Command I2 -Confirm:$false
            $results = Invoke-FluidProtocol (Save-Sheet ',hub,On,1', '1h,other,Command,e1R', ',hub,On,2') -ErrorVariable failure -ErrorAction SilentlyContinue -WarningVariable warned 3>$null
            $results.Row | Should -Be 2
            "$warned" | Should -BeLike 'other is not healthy*'
            $failure[0].FullyQualifiedErrorId | Should -BeLike 'DeviceRefused,*'
            "$($failure[0])" | Should -BeLike 'other on *Row 3 (other Command e1R) failed*safe state*'
            Get-OpenValve hub | Should -Be ''
        }

        It 'shows the row and the time left' {
            $run = Start-Runspace { Invoke-FluidProtocol $args[0] -RealTime } (Save-Sheet ',hub,On,1', '1h,hub,Off,1')
            Wait-Until { $run.Shell.Streams.Progress.Count -and $run.Shell.Streams.Progress[$run.Shell.Streams.Progress.Count - 1].StatusDescription -like 'Row 3: hub Off 1 in *' }
            Stop-FluidDevice hub
            $ended = Receive-Runspace $run
            ($ended.Progress | Where-Object StatusDescription -Like 'Row 3*')[0].StatusDescription | Should -Match 'Step 2 of 2, (5\d min|1 h( 0 min)?) left$'
            $ended.Errors[0].FullyQualifiedErrorId | Should -BeLike 'OperationStopped,*'
        }

        It 'keeps time while the pipeline is held up' {
            Invoke-FluidProtocol (Save-Sheet ',hub,On,1', '+50ms,hub,Only,2') -RealTime | ForEach-Object { Wait-Until { (Get-OpenValve hub) -eq '2' }; $_.Row } | Should -Be 2, 3
        }

        It 'makes the devices safe on Ctrl+C, and leaves them usable' {
            Invoke-Interrupted { Invoke-FluidProtocol $args[0] -JournalPath $args[1] -RealTime } -ArgumentList (Save-Sheet ',hub,On,1', '1h,hub,On,2'), $journal -When {
                (Test-Path -LiteralPath $journal) -and (Get-Content -LiteralPath $journal -Raw) -like '*"confirmed"*'
            }
            Wait-Until { (Get-Content -LiteralPath $journal -Raw) -like '*"outcome":"Cancelled"*' }
            Get-OpenValve hub | Should -Be ''
            Set-ValveHubState hub -Valve 5 -State On
            Get-OpenValve hub | Should -Be 5
        }

        It 'starts an AMPV back from Waste on Ctrl+C' {
            $null = Connect-FluidDevice -Type Ampv -Simulate -Speed 50 -Name pool
            Invoke-Interrupted { Invoke-FluidProtocol $args[0] -JournalPath $args[1] -RealTime -Confirm:$false } -ArgumentList (Save-Sheet ',pool,Mode,Waste 5h'), $journal -When {
                (Get-FluidStatus pool).Detail.Mode -eq 'Waste'
            }
            Wait-Until { (Get-Content -LiteralPath $journal -Raw) -like '*"reached":true*"outcome":"Cancelled"*' }
            (Get-FluidStatus pool).Detail.Mode | Should -Be Filtration
            (Import-FluidJournal -LiteralPath $journal 3>$null).Status | Should -Be InDoubt
        }

        It 'makes the devices safe when a later command ends the pipeline' {
            (Invoke-FluidProtocol (Save-Sheet ',hub,On,1', '1h,hub,On,2') -RealTime | Select-Object -First 1).Row | Should -Be 2
            Wait-Until { (Get-OpenValve hub) -eq '' }
        }

        It 'ends an endless rehearsal on Ctrl+C' {
            Invoke-Interrupted { Invoke-FluidProtocol $args[0] -Repeat 1000000 | Out-Null } -ArgumentList (Save-Sheet ',hub,On,1', '+1s,hub,On,2') -When { Get-OpenValve hub }
            Wait-Until { (Get-OpenValve hub) -eq '' }
        }
    }

    Context 'A killed process' {
        It 'leaves a journal that shows the row in doubt, and the run goes on from there' {
            $served = Start-FluidSimulator -Type ValveHub -Transport Tcp -Fault LostReply -FaultMatch '!:' -FaultSkip 1 -FaultCount 1
            $sheet = Save-Sheet '0s,far,On,1', '+20ms,far,On,2', '+20ms,far,On,3'
            $shell = Start-Shell "`$null = Connect-FluidDevice -Type ValveHub -Port $($served.Port) -Name far -Timeout 5min; Invoke-FluidProtocol '$sheet' -JournalPath '$journal'"
            try {
                Wait-Until { $shell.HasExited -or "$($served.Devices[0].OpenValves)" -eq '1 2' } -Seconds 120
                if (-not $IsMacOS) { Assert-Failure InvalidFile { @{ Device = 'hub'; Action = 'On'; Value = 1 } | Invoke-FluidProtocol -JournalPath $journal } }
            }
            finally { Stop-Peer $shell }

            Import-FluidJournal -LiteralPath $journal -WarningVariable warned 3>$null | ForEach-Object { "$($_.Row) $($_.Status)" } | Should -Be '2 Confirmed', '3 InDoubt'
            "$warned" | Should -BeLike '*has no end*Row 3 (far On 2) is in doubt*-StartRow 3*'

            $null = Connect-FluidDevice -Type ValveHub -Port $served.Port -Name far -Timeout 30s
            (Invoke-FluidProtocol $sheet -StartRow 4 -JournalPath $journal).Row | Should -Be 4
            "$($served.Devices[0].OpenValves)" | Should -Be '1 2 3'
            Import-FluidJournal -LiteralPath $journal 3>$null | ForEach-Object { "$($_.Run).$($_.Row)" } | Should -Be '1.2', '1.3', '2.4'
        }
    }

    Context 'Watch-FluidDevice' {
        It 'streams any mix of devices into a CSV, with the same columns for one that is unplugged' {
            $null = Connect-FluidDevice -Type Ampv -Simulate -VirtualTime -Name pool
            $simulator = Get-FluidSimulator hub
            $simulator.Unplug()
            Get-FluidDevice | Watch-FluidDevice -Interval 5ms -Count 2 | ForEach-Object { $simulator.PlugIn(); $_ } | Export-Csv "$folder/log.csv"
            Import-Csv "$folder/log.csv" | ForEach-Object { "$($_.Device) $($_.IsHealthy) $($_.Error)" } | Should -Be 'hub False ConnectionLost', 'pool True ', 'hub True ', 'pool True '
        }

        It 'ends after -Duration, and repeats nothing with -ChangesOnly' {
            Watch-FluidDevice -Interval 5ms -Duration 100ms -ChangesOnly | Should -HaveCount 1
        }

        It 'refuses a bad interval or count' {
            Assert-Failure InvalidArgument { Watch-FluidDevice hub -Interval 5 } -Like '*no unit*' -Device $hub
            Assert-Failure InvalidArgument { Watch-FluidDevice hub -Interval 0s } -Device $hub
            Assert-Failure InvalidArgument { Watch-FluidDevice hub -Count 0 } -Device $hub
        }

        It 'ends on Ctrl+C and changes nothing' {
            Set-ValveHubState hub -Valve 3 -State On
            $before = (Get-FluidSimulator hub).RequestCount
            Invoke-Interrupted { Watch-FluidDevice hub -Interval 1h } -When { (Get-FluidSimulator hub).RequestCount -gt $before }
            (Get-ValveHubStatus hub).OpenValves | Should -Be 3
        }
    }

    Context 'Export-FluidReport' {
        It 'replaces a report, but neither the journal nor another file' {
            $null = Invoke-FluidProtocol ($sheet = Save-Sheet ',hub,On,1') -JournalPath $journal
            Export-FluidReport $journal "$folder/r.html" -WhatIf
            Test-Path "$folder/r.html" | Should -BeFalse
            Export-FluidReport $journal "$folder/r.html" | Should -BeNullOrEmpty
            Export-FluidReport $journal "$folder/r.html" -Title Second -PassThru | Get-Content -Raw | Should -BeLike '*<h1>Second</h1>*'
            Assert-Failure InvalidArgument { Export-FluidReport $journal -LiteralPath $journal -Force } -Like '*journal itself*'
            Assert-Failure InvalidFile { Export-FluidReport $journal $sheet } -Like '*-Force*'
            Assert-Failure InvalidFile { Export-FluidReport $sheet "$folder/x.html" } -Like '*not a Fluidics journal*'
            Import-FluidProtocol $sheet | Should -HaveCount 1
        }

        It 'lays out in Chromium, where the text of users stays text' {
            Assert-Peer chromium
            $text = '</title></td>"''><script>document.title=1</script><img src=x onerror=alert(1)>&amp; é'
            $name = '"><b id=x>hub'
            $null = Connect-FluidDevice -Type ValveHub -Simulate -Name $name
            $null = @{ At = '25s'; Device = $name; Action = 'On'; Value = 7; Note = $text }, @{ At = '75s'; Device = $name; Action = 'Off'; Value = 7 }, @{ At = '100s'; Device = 'hub'; Action = 'On'; Value = 1 } |
                Invoke-FluidProtocol -JournalPath $journal
            Export-FluidReport $journal "$folder/report.html" -Title $text

            # The report forbids scripts, so a page around it does the measuring.
            $source = [Net.WebUtility]::HtmlEncode((Get-Content "$folder/report.html" -Raw))
            Set-Content "$folder/probe.html" -Value (@'
<meta charset="utf-8"><pre id="out"></pre><script>
function measure(page) {
  const all = selector => [...page.querySelectorAll(selector)];
  const bar = page.querySelector('.part .state').getBoundingClientRect(), track = page.querySelector('.part .track').getBoundingClientRect();
  out.textContent = encodeURIComponent(JSON.stringify({
    heading: page.querySelector('h1').textContent, note: page.querySelector('.note').textContent, tip: page.querySelector('.track .act').title,
    lanes: all('.device > span, .part > span').map(lane => lane.title), foreign: all('script, img, link, iframe, [src], #x').length,
    left: (bar.left - track.left) / track.width, width: bar.width / track.width, overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth }));
}
</script>
'@ + "<iframe width=1100 height=800 onload=`"measure(this.contentDocument)`" srcdoc=`"$source`"></iframe>")
            $flags = '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update', '--disable-sync', "--user-data-dir=$folder/profile"
            if ([Environment]::UserName -eq 'root') { $flags += '--no-sandbox' }

            "$(chromium @flags --dump-dom ([uri]::new("$folder/probe.html", 'Absolute').AbsoluteUri) 2>$null)" -match '<pre id="out">(.+?)</pre>' | Should -BeTrue
            $seen = [uri]::UnescapeDataString($Matches[1]) | ConvertFrom-Json
            $seen.heading, $seen.note | Should -BeExactly $text, $text
            $seen.tip.EndsWith($text) | Should -BeTrue
            $seen.lanes | Should -Be $name, 'Valve 7', 'hub', 'Valve 1'
            $seen.foreign, $seen.overflow | Should -Be 0, 0
            [math]::Round($seen.left, 2), [math]::Round($seen.width, 2) | Should -Be 0.23, 0.46

            "$(chromium @flags --dump-dom ([uri]::new("$folder/report.html", 'Absolute').AbsoluteUri) 2>$null)" | Should -BeLike '*<title>&lt;/title&gt;*</footer>*'
        }
    }
}
