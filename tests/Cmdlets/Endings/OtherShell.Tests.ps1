BeforeAll { . "$PSScriptRoot/Endings.Support.ps1" }

Describe 'A run in another shell' {
    BeforeEach {
        $child = $null
        $hub = Start-Bench
        $journal = Join-Path $TestDrive "$([guid]::NewGuid()).jsonl"
        $sheet = Save-Sheet ',ValveHub,On,1', '1h,ValveHub,Off,1'

        # A scheduled job has another environment than a login.
        $variables = @{ TMPDIR = $TestDrive; XDG_RUNTIME_DIR = $TestDrive; TMP = $TestDrive; TEMP = $TestDrive }
        $child = Start-Child -Variable $variables @"
$(Get-Connect $hub '-StopTimeout 0s')
Invoke-FluidProtocol '$sheet' -JournalPath '$journal' -ErrorVariable failed | ForEach-Object { Import-FluidJournal '$journal' 3>`$null; 'read' }
`$failed.FullyQualifiedErrorId
"@
        while ((Read-PeerLine $child) -notin 'read', $null) { }
        function Get-ChildRun { Get-FluidRun | Where-Object ProcessId -EQ $child.Id }
    }

    AfterEach {
        Stop-Peer $child
        Reset-Fluidics
    }

    It 'is listed, and Stop-FluidRun returns once it is safe' {
        Wait-Until { (Get-ChildRun).Row -eq 3 -and (Get-ChildRun).State -eq 'Waiting' }
        $run = Get-ChildRun
        $run.Path, $run.Pass, "$($run.Devices)", $run.JournalPath | Should -Be $sheet, 1, ValveHub, $journal
        $run.TimeLeft.TotalMinutes | Should -BeGreaterThan 50
        (Get-FluidRun $run.Id).Id | Should -Be $run.Id
        $run | Stop-FluidRun -WhatIf
        Get-OpenValve $hub | Should -Be 1

        $run | Stop-FluidRun -ErrorAction Stop

        Get-OpenValve $hub | Should -Be ''
        Get-LastEvent $journal 1 | Should -Be end
        Receive-Child $child | Should -BeLike '*OperationStopped,*'
        Get-ChildRun | Should -BeNullOrEmpty
        Assert-Failure RunNotFound { $run | Stop-FluidRun }
    }

    It 'has Stop-FluidRun name the device that could not be made safe' {
        $hub.Unplug()

        Assert-Failure OutcomeUnknown { Stop-FluidRun -Id (Get-ChildRun).Id } -Like '*ValveHub could NOT be put in its safe state*'
    }

    It 'is not taken for stopped while its process stands still' {
        Send-Signal $child STOP

        Assert-Failure NoReply { Get-ChildRun | Stop-FluidRun -Timeout 200ms } -Like '*not confirmed*'
    }

    It 'leaves no ghost when its process is killed' {
        Get-ChildRun | Should -Not -BeNullOrEmpty

        Stop-Peer $child

        Get-ChildRun | Should -BeNullOrEmpty
    }

    It 'is named by a busy port' {
        if (-not $IsLinux) { Set-ItResult -Skipped -Because 'only Linux tells who holds a port' }

        Assert-Failure PortBusy { Connect-FluidDevice ValveHub $hub.Port } -Like "*process $($child.Id)*"
    }

    It 'is named by Stop-FluidDevice -All, and keeps its journal after having read it' {
        Stop-FluidDevice -All 3>&1 | Should -BeLike "*process $($child.Id)*Stop-FluidRun*"

        if (-not $IsMacOS) {
            $null = Connect-FluidDevice ValveHub -Simulate -Name mine
            Assert-Failure InvalidFile { @{ Device = 'mine'; Action = 'On'; Value = 1 } | Invoke-FluidProtocol -JournalPath $journal }
        }
    }

    It 'is listed in a folder that no other user can enter' {
        if (-not $IsLinux) { Set-ItResult -Skipped -Because 'only on Linux are runs listed outside the profile' }

        stat --format '%u %a' "/tmp/fluidics-runs-$(id -u)" | Should -Be "$(id -u) 700"
        (Get-Content "/tmp/fluidics-runs-$(id -u)/*.status") -like "*$sheet*" | Should -Not -BeNullOrEmpty
    }
}
