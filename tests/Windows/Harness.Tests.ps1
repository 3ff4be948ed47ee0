# With no console, pwsh.exe runs nothing under Wine and exits with 0. That must never pass for success.
param([Parameter(Mandatory)] [string] $Stage)

Describe 'A run under Wine' {
    BeforeAll {
        Import-Module "$PSScriptRoot/../Tour/Guest.psm1"
        Set-Content "$TestDrive/Sample.Tests.ps1" {
            Describe 'Sample' {
                It 'passes' { $IsWindows | Should -BeTrue }
                It 'fails' { throw 'This failure is wanted.' }
                It 'says why' { Set-ItResult -Skipped -Because 'it is a sample' }
                It 'does not say why' -Skip { }
            }
        }
        $summarize = Get-RepositoryPath .build/Support/Write-TestSummary.ps1
    }

    AfterEach { Remove-WineMachine $machine }

    It 'fails when the shell ran no test' {
        $batch = Start-WineBatch "$TestDrive/Sample.Tests.ps1" -NoConsole
        $machine = $batch.Machine

        { Receive-WineBatch $batch } | Should -Throw '*left no results, and its exit code was 0*'
    }

    It 'fails when the shell did not join the tour' {
        $machine = New-WineMachine

        { Start-Guest { Start-WineShell $machine @args -NoConsole } } | Should -Throw '*ran nothing*exit code was 0*'
    }

    It 'goes on after exceptions that pass through native code' {
        $machine = New-WineMachine
        $guest = Start-Guest { Start-WineShell $machine @args }
        try {
            Invoke-Guest $guest {
                try { [int].GetMethod('Parse', [type[]] [string]).Invoke($null, 'x') } catch { 'parse' }
                try { [Reflection.Assembly]::Load('Missing') } catch { 'load' }
            } | Should -Be parse, load
        }
        finally { Stop-Guest $guest }
    }

    It 'brings back its failures, and counts a skip without a reason as one' {
        $batch = Start-WineBatch "$TestDrive/Sample.Tests.ps1"
        $machine = $batch.Machine

        $said = & $summarize (Receive-WineBatch $batch 6>$null) 6>&1 | ForEach-Object ToString

        $said | Should -Contain '1 skipped: it is a sample'
        $said | Select-Object -Last 2 | Should -Be '1 passed, 2 failed, 1 skipped', '1'
    }
}
