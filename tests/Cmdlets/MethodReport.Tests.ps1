Describe 'The report of a method' {
    BeforeAll {
        # Twenty rounds take two days. Each has a probe of its own, of which 250 uL flow for 30 s.
        function Connect-Bench([string] $Liquid = 'Buffer', [string] $Flow = "Flow = '500 uL/min'") {
            $probes = 1..20 | ForEach-Object { "Probe$_ = 'a Only $($_ % 10 + 1)', 'b Only $([int][math]::Floor($_ / 10) + 1)'" }
            Set-Content "$folder/rig.psd1" -Encoding utf8 -Value @"
@{
    Version = 1
    Devices = @{
        a = @{ Type = 'ValveHub'; Port = 'COM1' }
        b = @{ Type = 'ValveHub'; Port = 'COM2' }
        pump = @{ Type = 'Xavitech'; Port = 'COM3' }
    }
    Feeds = @{ main = @{ Start = 'pump Start'; Stop = 'pump Stop'; $Flow } }
    Routes = @{ Wash = @{ Steps = 'a Only 16'; Liquid = '$($Liquid -replace "'", "''")' }; $($probes -join '; ') }
}
"@
            $null = Connect-FluidRig "$folder/rig.psd1" -Simulate -VirtualTime
        }

        $rounds = {
            foreach ($round in 1..20) {
                New-FluidStep -Action Section -Value "Round $round"
                New-FluidStep "Probe$round" Dose 250uL
                New-FluidStep -Action Wait -Value 140min
                New-FluidStep Wash Dose 1mL
            }
        }

        # Leaves the journal as a process does that dies just after it has written such a line.
        function Limit-Journal([string] $Pattern) {
            $lines = Get-Content $journal
            $lines | Select-Object -First @($lines | Select-String $Pattern)[0].LineNumber | Set-Content $journal
        }

        function Get-ReportText {
            $page = Export-FluidReport $journal "$folder/report.html" -PassThru | Get-Content -Raw -Encoding utf8
            [Net.WebUtility]::HtmlDecode(($page -replace '(?s)<head>.*</head>' -replace '<[^>]*>', ' ')) -replace '\s+', ' '
        }

        # The report forbids scripts, so a page around it does the measuring.
        function Measure-Report([int] $Width, [string] $Expression) {
            $source = [Net.WebUtility]::HtmlEncode((Get-Content "$folder/report.html" -Raw -Encoding utf8))
            Set-Content "$folder/probe.html" -Encoding utf8 -Value @"
<meta charset="utf-8"><pre id="out"></pre><script>
function measure(page) {
  const all = selector => [...page.querySelectorAll(selector)], box = node => node.getBoundingClientRect();
  const texts = selector => all(selector).map(node => node.textContent.trim());
  const shown = selector => all(selector + ' .fit > span').filter(label => box(label).top < box(label.parentNode).bottom - 1);
  out.textContent = encodeURIComponent(JSON.stringify($Expression));
}
</script><iframe width=$Width height=800 onload="measure(this.contentDocument)" srcdoc="$source"></iframe>
"@
            $flags = '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking',
            '--disable-component-update', '--disable-sync', '--hide-scrollbars', "--user-data-dir=$folder/profile"
            if ([Environment]::UserName -eq 'root') { $flags += '--no-sandbox' }
            $dom = "$(chromium @flags --dump-dom ([uri]::new("$folder/probe.html", 'Absolute').AbsoluteUri) 2>$null)"
            [uri]::UnescapeDataString([regex]::Match($dom, '<pre id="out">(.+?)</pre>').Groups[1].Value) | ConvertFrom-Json
        }

        $uL = "$([char]0xB5)L"
    }

    BeforeEach {
        $folder = (New-Item -ItemType Directory (Join-Path $TestDrive ([guid]::NewGuid()))).FullName
        $journal = Join-Path $folder 'run.jsonl'
    }

    AfterEach { Reset-Fluidics }

    It 'gives the outcome, the totals and what went into each round' {
        Connect-Bench
        $null = Invoke-FluidProtocol -Build $rounds -JournalPath $journal
        $text = Get-ReportText
        $text | Should -BeLike '* Completed Rehearsal*Sections reached 20 of 20 *Liquid given 25 mL calculated, not measured*'
        $text | Should -BeLike "*Totals by route*Wash (Buffer) 20 doses 20 mL Probe1 1 dose 250 $uL *"
        $text | Should -Match "Round 13 \w+ \d\d:\d\d . 2 h 2\d min Probe13 250 $uL Buffer 1 mL Done"
        Get-Content "$folder/report.html" -Raw | Should -Not -Match '<details[^>]* open'
    }

    It 'names the round that failed, and opens only that' {
        Connect-Bench

        # Valve 4 of a opens in rounds 3 and 13. Only its safe state closes every valve of b.
        Set-FluidSimulator a -Fault LostRequest -FaultMatch 'VALVS!:4096' -FaultSkip 1 -FaultCount 1000
        Set-FluidSimulator b -Fault LostRequest -FaultMatch 'VALVS!:0' -FaultCount 1000
        { Invoke-FluidProtocol -Build $rounds -JournalPath $journal -ErrorAction Stop } | Should -Throw '*Probe13*'
        Get-ReportText | Should -BeLike '* Faulted in Round 13*Not in a safe state: b *Sections reached 13 of 20 *'
        (Select-String ' open><summary><b>(.*?)<' "$folder/report.html").Matches.Groups[1].Value | Should -Be 'Round 13'
        @(Select-String ' open>' "$folder/report.html") | Should -HaveCount 1
    }

    It 'shows a run that died in a dose and the run that resumed it as one' {
        Connect-Bench
        $null = Invoke-FluidProtocol -Build $rounds -JournalPath $journal
        Limit-Journal '"feeding".*"step":50,'
        $text = Get-ReportText
        $text | Should -BeLike '*Unfinished: last seen in Round 13, with 1 row in doubt*Probe13 1 dose unknown *'
        $text | Should -Not -BeLike '*-StartRow*'

        $null = Invoke-FluidProtocol -Build $rounds -JournalPath $journal -Resume -InDoubt Repeat -WarningAction SilentlyContinue
        $text = Get-ReportText
        $text | Should -BeLike '*Completed after being resumed, with 1 row in doubt*Sections reached 20 of 20 *Rows confirmed 80 of 80 *'
        $text | Should -BeLike "*25 mL or more*Run 1 died in Round 13*Run 2 resumed it*Probe13 1 dose 250 $uL + unknown *"
        @(Select-String '<article' "$folder/report.html") | Should -HaveCount 1
    }

    It 'does not let a rehearsal complete a run on real devices' {
        Connect-Bench
        $null = Invoke-FluidProtocol -Build $rounds -JournalPath $journal
        Limit-Journal '"holding".*"step":51,'
        (Get-Content $journal) -replace '"rehearsal":true', '"rehearsal":false' -replace 'sim://' | Set-Content $journal
        $null = Invoke-FluidProtocol -Build $rounds -JournalPath $journal -Resume
        Get-ReportText | Should -BeLike '*Run 2: Completed Run 1: Unfinished *From step 51*Unfinished: last seen in Round 13 *'
    }

    It 'says when and for how long a run was suspended' {
        Connect-Bench
        $null = Invoke-FluidProtocol -Build $rounds -JournalPath $journal
        Limit-Journal '"holding".*"step":3,'
        Add-Content $journal '{"event":"suspended","at":100}', '{"event":"resumed","at":700}', '{"event":"suspended","at":900}'
        Get-ReportText | Should -BeLike '*Unfinished: suspended in Round 1 *, for 10 min.*, and not seen to go on.*Stood still*'
    }

    It 'gives the time of a feed that has no flow, and no volume' {
        Connect-Bench -Flow ''
        $null = New-FluidStep Probe1 Dose 30s | Invoke-FluidProtocol -Repeat 3 -JournalPath $journal
        $text = Get-ReportText
        $text | Should -BeLike '*Pass reached 3 of 3 *Probe1 3 doses 1 min 30 s *Pass 2 *Probe1 30 s Done*'
        $text | Should -Not -BeLike '*Liquid given*'
    }

    It 'shares a flow that runs through two sections between them' {
        Connect-Bench
        $null = Invoke-FluidProtocol -JournalPath $journal -Build {
            New-FluidStep -Action Section -Value Fill
            New-FluidStep Wash Select
            New-FluidStep pump Start
            New-FluidStep -Action Wait -Value 20h
            New-FluidStep -Action Section -Value Rinse
            New-FluidStep pump Stop -At 10h
        }
        Get-ReportText | Should -BeLike '*Wash (Buffer) 900 mL *Fill *Buffer 600 mL *Rinse *Buffer 300 mL *'
    }

    It 'shows each round, liquid and dose of two days at <_> pixels, and cuts no label' -ForEach 1280, 390 {
        Assert-Peer chromium
        Connect-Bench
        $null = Invoke-FluidProtocol -Build $rounds -JournalPath $journal
        Export-FluidReport $journal "$folder/report.html"
        $seen = Measure-Report $_ @'
{ bands: new Set(shown('.band').filter(label => !label.closest('details')).map(label => label.textContent.match(/\d+/)[0])).size,
  cut: shown('').filter(label => box(label).right > box(label.parentNode).right + 0.5).length,
  names: texts('.liquid .name'), doses: all('.liquid .flow').filter(dose => box(dose).width >= 3).length,
  colours: new Set(all('.liquid').map(lane => lane.style.cssText)).size,
  overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth }
'@
        $seen.bands, $seen.doses, $seen.colours, $seen.cut, $seen.overflow | Should -Be 20, 40, 21, 0, 0
        $seen.names | Should -Be (@('Buffer') + (1..20 -replace '^', 'Probe'))
    }

    It 'keeps the text of users as text' {
        Assert-Peer chromium
        $text = '</summary></i>"''><script>document.title=1</script><img src=x onerror=alert(1)>&amp;{0}' + 'w' * 80
        Connect-Bench -Liquid $text
        $null = Invoke-FluidProtocol -JournalPath $journal -Build {
            New-FluidStep -Action Section -Value $text
            New-FluidStep Wash Dose 1mL -Note $text
            New-FluidStep -Action Prompt -Value $text
        }

        # A rig refuses such a name for a route, but a journal may come from anywhere.
        (Get-Content $journal) -replace '"Wash"', ($text | ConvertTo-Json) | Set-Content $journal
        Limit-Journal '"action":"Prompt"'
        Export-FluidReport $journal "$folder/report.html" -Title $text
        $seen = Measure-Report 390 @'
{ whole: ['h1', '.fold b', '.liquid .name', '.totals .name', '.band .cover', '.note:not(:empty)'].map(place => texts(place)[0]),
  within: [texts('.outcome h2')[0], texts('.outcome ul')[0], texts('.chips')[0], texts('.rows tr').pop(),
    ...['.band', '.liquid .flow', '.wait'].map(mark => page.querySelector(mark).title)],
  foreign: all('script, img, [src], [onerror]').length,
  overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth }
'@
        $seen.whole | Should -BeExactly (@($text) * 6)
        $seen.within.Where({ $_.Contains($text) }) | Should -HaveCount 7
        $seen.foreign, $seen.overflow | Should -Be 0, 0
    }
}
