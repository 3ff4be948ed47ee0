BeforeAll { . "$PSScriptRoot/Rig.Support.ps1" }

Describe 'Rig files' {
    BeforeAll {
        Copy-Item "$PSScriptRoot/Version1*.psd1" $TestDrive
        $sample = Join-Path $TestDrive Version1.psd1
        $text = [IO.File]::ReadAllText($sample)
    }

    AfterEach { Reset-Fluidics }

    It 'of version 1 are read for ever' {
        $devices = Connect-FluidRig $sample -Simulate -VirtualTime
        $devices | ForEach-Object { "$($_.Name) $($_.Type) $($_.Address) $($_.BaudRate) $($_.Via)".Trim() } |
            Should -Be 'center ControlCenter  115200', 'selector Mvp 14 38400', 'pool Ampv 12 19200', 'pump Xavitech 5 9600', 'hub ValveHub  115200 center'
        Set-FluidRig $sample -Simulate -Confirm:$false -WarningVariable warnings
        $warnings | Should -BeNullOrEmpty
        Get-Drift $sample -Simulate | Should -BeNullOrEmpty

        (Get-SequencerStatus center -Channel 0, 1).StepCount | Should -Be 4, 2
        (Get-MvpStatus selector).ValveType | Should -Be FourWay
        $pool = Get-AmpvConfiguration pool
        ($pool.BackwashTime, $pool.RinseTime, $pool.WatchdogTime, $pool.PressureDetectionTime).TotalSeconds | Should -Be 120, 45, 300, 20
        $pool.WatchdogAction, $pool.MaxBackwashesPerDay, $pool.MaxDaysBetweenWashes | Should -Be Filtration, 7, 9
        $pump = Get-XavitechStatus pump
        $pump.MaxCurrent, $pump.StoredMaxCurrent, $pump.StrokeDelay | Should -Be 180, 170, 5000
        Stop-FluidDevice -All
        (Get-ValveHubStatus hub).OpenValves | Should -Be 16
        (Get-MvpStatus selector).Label | Should -Be Waste
    }

    It 'read the same when saved as <Name>' -ForEach @(
        @{ Name = 'UTF-8'; Encoding = [Text.UTF8Encoding]::new($false) }
        @{ Name = 'UTF-8 with a mark'; Encoding = [Text.UTF8Encoding]::new($true) }
        @{ Name = 'UTF-16'; Encoding = [Text.Encoding]::Unicode }
        @{ Name = 'big-endian UTF-16'; Encoding = [Text.Encoding]::BigEndianUnicode }
        @{ Name = 'ANSI'; Encoding = [Text.Encoding]::GetEncoding(1252) }
    ) {
        $name = "Sp$([char]0xFC)len $([char]0x20AC)"
        $path = Join-Path $TestDrive saved.psd1
        [IO.File]::WriteAllText($path, ($text.Replace('Inlet', "'$name'") -replace '\r?\n', "`r`n"), $Encoding)
        Get-Drift $path -Simulate | Should -BeExactly (Get-Drift $sample -Simulate)
        $null = Connect-FluidRig $path -Simulate -VirtualTime
        Set-ValveHubState hub -Valve $name -State On
        (Get-ValveHubStatus hub).OpenValves | Should -Be 1
    }

    It 'read the same in another letter case and culture' {
        $path = Join-Path $TestDrive upper.psd1
        [IO.File]::WriteAllText($path, $text.ToUpperInvariant().Replace('VERSION1.PROGRAM.PSD1', 'Version1.Program.psd1'))
        $expected = Get-Drift $sample -Simulate
        $culture = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = 'tr-TR'
            $drift = Get-Drift $path -Simulate
        }
        finally { [cultureinfo]::CurrentCulture = $culture }
        $drift | Should -Be $expected
    }

    It 'refuse an empty serial number, which would reach every pump on the line' {
        $rig = Join-Path $TestDrive 'blank.psd1'
        Set-Content $rig "@{ Version = 1; Devices = @{ pump = @{ Type = 'Xavitech'; Port = 'COM2'; SerialNumber = '' } } }"
        Assert-Failure InvalidFile { Test-FluidRig $rig -Simulate } -Like '*Devices.pump.SerialNumber*is empty*'
    }

    It 'find a link from their own folder' {
        Assert-PseudoTerminal
        $simulator = Start-FluidSimulator ValveHub -Transport Pty -LinkPath (Join-Path $TestDrive 'hub')
        $rig = Join-Path $TestDrive 'linked.psd1'
        Set-Content $rig "@{ Version = 1; Devices = @{ hub = @{ Type = 'ValveHub'; Port = './hub'; Timeout = '20s' } } }"
        (Connect-FluidRig $rig).Port | Should -Be $simulator.Port
    }

    It 'are never run' {
        $marker = Join-Path $TestDrive ran
        foreach ($value in "(New-Item '$marker')", "`"`$(New-Item '$marker')`"", "New-Item '$marker'") {
            Assert-Failure InvalidFile { Connect-FluidRig (New-Rig "hub = @{ Type = 'ValveHub'; Port = 'COM4'; Note = $value }") -Simulate } '*read as data*'
        }
        $marker | Should -Not -Exist
    }
}

Describe 'Data files' {
    BeforeAll {
        $core = [Fluidics.FluidDevice].Assembly
        $dataFile = $core.GetType('Fluidics.Files.DataFile')

        function Read-Ours([string] $Text) {
            $problems = [Activator]::CreateInstance($core.GetType('Fluidics.Files.DataProblems'), @('test.psd1'))
            $table = $dataFile.GetMethod('Parse').Invoke($null, @($Text, $problems))
            $problems.ThrowIfAny()
            $dataFile.GetMethod('Format').Invoke($null, @($table, $null))
        }

        function Read-Theirs([string] $Text) {
            $path = Join-Path $TestDrive data.psd1
            [IO.File]::WriteAllText($path, $Text)
            ConvertTo-Json -InputObject (Import-PowerShellDataFile $path -ErrorAction Stop).A -Depth 9 -Compress
        }
    }

    It 'are read and written as PowerShell reads them: <_>' -ForEach @(
        "'it''s `$x ``n # no comment'"
        '"a`tb `"c`" ""d"" `$e `` $ `r`n"'
        "$([char]0x2018)curly $([char]0x2019)$([char]0x2019) quotes$([char]0x2019)"
        "@'`r`n two`r`n'lines' `r`n'@"
        "@`"`nsay `"hi`"``t`n`"@"
        "1,`n 2 , -3, 0x0B, 1.25"
        "@(1; 'b'`n`$true # note`n <# note #> `$FALSE)"
        '@(@(1, 2), @(3, 4))'
        '@()'
        "@('one')"
        "@(@{ 'a b' = 1 }`n@{ c = @{ d = 1, 2 } })"
        "``` `n 5".Replace(' ', '')
        '$null'
    ) {
        $text = "@{ A = $_`n}"
        Read-Theirs (Read-Ours $text) | Should -BeExactly (Read-Theirs $text)
    }
}
