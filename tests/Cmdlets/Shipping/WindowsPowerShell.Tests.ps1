Describe 'Windows PowerShell 5.1 syntax' {
    BeforeAll { $find = "$PSScriptRoot/Support/Find-NewerSyntax.ps1" }

    BeforeEach { Assert-PowerShell7 }

    It 'does not have <_>' -ForEach @(
        '$a ? 1 : 2', '$a ?? 1', '$a ??= 1', '${a}?.b', '${a}?[0]', 'a && b', 'a || b', 'a &', '"$($a ?? 1)"', '"`e[0m"', '"`u{B5}"', '$a = 30s', '0b101', '1u'
        "a`n| b", 'function f { clean { } }', '1 | % -Parallel { }', 'Join-Path a b c', 'ConvertFrom-Json -AsHashtable', 'a | Join-String', '$PSStyle', 'if ('
    ) {
        & $find $_ | Should -Not -BeNullOrEmpty
    }

    It 'has <_>' -ForEach 'Set-AmpvMode -Duration 1.5s', 'a | ? { $_ }', "a |`nb", 'Join-Path a b', '"a ?? b"', '& a', '1kb' {
        & $find $_ | Should -BeNullOrEmpty
    }

    It 'is all that the examples use' {
        $findings = & "$PSScriptRoot/Support/Get-Fence.ps1" | Where-Object { -not $_.SaveAs -or $_.SaveAs -match '\.ps[dm]?1$' } |
            ForEach-Object { $name = $_.Name; & $find $_.Code | ForEach-Object { "$name $_" } }
        $findings -join "`n" | Should -BeNullOrEmpty
    }

    It 'is all that the module and the build use, in ASCII, which 5.1 needs of a file with no byte order mark' {
        $files = @(Get-ChildItem -LiteralPath (Get-RepositoryPath)) + (Get-ChildItem -LiteralPath ('.build', 'src', 'docs', 'out/Fluidics' | ForEach-Object { Get-RepositoryPath $_ }) -Recurse)
        $scripts = @($files | Where-Object Extension -In '.ps1', '.psm1', '.psd1')
        $findings = foreach ($file in $scripts) {
            $code = [IO.File]::ReadAllText($file.FullName)
            if ($code -cmatch '[^\x00-\x7F]') { "$($file.Name) has $($Matches[0])" }
            & $find $code | ForEach-Object { "$($file.Name) $_" }
        }
        $scripts.Name | Should -Contain build.ps1
        $findings -join "`n" | Should -BeNullOrEmpty
    }
}

Describe 'The .NET Framework build, under Mono' {
    BeforeAll {
        if (-not (Test-Sdk)) { return }
        & (Get-RepositoryPath .build/Support/Build-Project.ps1) tests/Fluidics.Framework

        function Invoke-Framework {
            $program = Get-RepositoryPath out/artifacts/bin/Fluidics.Framework/release_net472/Fluidics.Framework.exe
            $output = if ($IsWindows) { & $program @args } else { mono $program @args }
            $LASTEXITCODE | Should -Be 0
            $output
        }

        $onCore = dotnet (Get-RepositoryPath out/artifacts/bin/Fluidics.Framework/release_net10.0/Fluidics.Framework.dll) tour Memory
    }

    BeforeEach { Assert-Peer $(if ($IsWindows) { 'dotnet' } else { 'mono' }) }

    It 'is compiled for 4.7.2' {
        Invoke-Framework target | Should -Be '.NETFramework,Version=v4.7.2'
    }

    It 'exchanges the same bytes with every family as the PowerShell 7 build' {
        Invoke-Framework tour Memory | Should -BeExactly $onCore
        $onCore -like 'frame *' | ForEach-Object { $_.Split(' ')[1] } | Select-Object -Unique | Should -Be ([enum]::GetNames([Fluidics.DeviceType]))
    }

    # No serial port: Mono's SerialPort is its own, and would say nothing about the one in Windows.
    It 'moves every family through <_>' -ForEach 'Memory', 'Tcp' {
        (Invoke-Framework tour $_) -like 'state *' -replace '; modules.*' | Should -Be @(
            'state ValveHub : On: 1, 16'
            'state ControlCenter : On: 2, 3'
            'state Mvp Standard: Position 3'
            'state Mvp Terminal: Position 3'
            'state Mvp Can: Ready'
            'state Ampv : Circulation, pump on'
            'state Xavitech : Max current 255, stroke delay 1000'
        )
    }

    It 'runs a protocol on a rig, with a journal and a report' {
        Invoke-Framework rehearse "$PSScriptRoot/Samples/rig.psd1" "$PSScriptRoot/Samples/protocol.csv" "$TestDrive/run.jsonl" |
            Should -Be 'row 2 selector Position', 'row 3 hub On', 'row 4 pump Start', 'row 5 pump Stop', 'row 6 hub Off'
        Get-Content "$TestDrive/run.html" -Raw | Should -BeLike '*Open the inlets*'
    }
}
