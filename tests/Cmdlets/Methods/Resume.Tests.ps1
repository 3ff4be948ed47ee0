BeforeAll {
    . "$PSScriptRoot/Holds.Support.ps1"

    function Start-Doomed([string] $Sheet, [string] $More, [int] $FatalStart, [switch] $Resume) {
        $connect = if ($Resume) { "`$null = Connect-FluidRig '$($bench.Rig)'; " } else { Get-BenchScript $bench }
        $script:child = Start-Child "$connect`$null = Invoke-FluidProtocol '$Sheet' -JournalPath '$($bench.Journal)' -Resume:`$$Resume $More"
        $bench.Witness.Victim, $bench.Witness.FatalStart = $child, $FatalStart
    }

    function Resume-Method([string] $Sheet, [hashtable] $More = @{}) {
        if (-not (Get-FluidDevice 'pum*')) { $null = Connect-FluidRig $bench.Rig }
        Invoke-FluidProtocol $Sheet -JournalPath $bench.Journal -Resume -WarningAction SilentlyContinue @More
    }
}

Describe 'Invoke-FluidProtocol -Resume' {
    BeforeEach { $bench = Start-PlumbedBench }

    AfterEach {
        Stop-Peer $script:child
        $script:child = $null
        Reset-Fluidics
    }

    It 'goes on with what is left of a wait in which the process was killed, with the valves put back' {
        $sheet = Save-Method ',A,Dose,100ms', ',B,Select', ',,Wait,1h', ',pump,Dose,100ms'
        Start-Doomed $sheet
        Wait-Child $child { (Get-Content $bench.Journal -Raw -ErrorAction Ignore) -like '*"holding"*' }
        Stop-Peer $child
        $null = Connect-FluidRig $bench.Rig
        Stop-FluidDevice pump, hub

        $resumed = Start-Method $sheet @{ JournalPath = $bench.Journal; Resume = $true }
        Wait-Line $bench.Journal '*"resumes"*"holding"*'
        Wait-Step 3 | Resume-FluidRun -Skip

        (Receive-Runspace $resumed).Output.Step | Should -Be 3, 4
        $bench.Witness.Seen | Should -Be 'start(1, 8) stop start(2, 8) stop '
        $lines = Get-Content $bench.Journal | ConvertFrom-Json
        $starts, $holds = @($lines | Where-Object event -EQ run), @($lines | Where-Object event -EQ holding)
        $ends = 0, 1 | ForEach-Object { ([datetime]$starts[$_].time).AddSeconds($holds[$_].until) }
        [Math]::Abs(($ends[1] - $ends[0]).TotalMilliseconds) | Should -BeLessThan 2 -Because 'the wait ends when it would have'
    }

    It 'asks about a dose in which it was killed, twice over, and then does as -InDoubt says' {
        $sheet = Save-Method ',A,Dose,100ms', ',B,Dose,1 uL at 600 uL/min', ',C,Dose,100ms'
        Start-Doomed $sheet -FatalStart 2
        $null = Receive-Child $child
        Wait-Until { $bench.Pump.IsPumping }

        $writes = $bench.Pump.WriteCount
        Assert-Failure OutcomeUnknown { Resume-Method $sheet } -Like 'Step 2 *may be running now*'
        Assert-Failure OutcomeUnknown { Resume-Method $sheet @{ InDoubt = 'Finish' } }
        $bench.Pump.WriteCount, $bench.Pump.StrokeDelay | Should -Be $writes, 200
        Get-FluidDevice | Disconnect-FluidDevice

        Start-Doomed $sheet '-InDoubt Repeat' -FatalStart 3 -Resume
        $null = Receive-Child $child
        Assert-Failure OutcomeUnknown { Resume-Method $sheet } -Like 'Step 2 *'
        (Resume-Method $sheet @{ InDoubt = 'Skip' }).Step | Should -Be 3

        $bench.Witness.Seen | Should -Be 'start(1, 8) stop start(2, 8) stop start(2, 8) stop start(3, 8) stop '
        $bench.Pump.IsPumping, $bench.Pump.StrokeDelay | Should -Be $false, 1000
    }

    It 'asks a prompt again, in the pass in which it was killed, and reads past a line that was cut' {
        $sheet = Save-Method ',A,Dose,100ms', ',,Prompt,Change the slide', ',B,Dose,100ms'
        Start-Doomed $sheet '-Repeat 2'
        Wait-Prompt $child.Id | Resume-FluidRun
        $null = Wait-Step 5 $child.Id
        Wait-Line $bench.Journal '*"holding"*"holding"*'
        Stop-Peer $child
        [IO.File]::AppendAllText($bench.Journal, '{"event":"confirmed","at":9,"row":3,"pass":2,"nextStep":6')
        $null = Connect-FluidRig $bench.Rig

        $resumed = Start-Method $sheet @{ JournalPath = $bench.Journal; Resume = $true }
        $run = Wait-Prompt
        $run.Pass, $run.Prompt | Should -Be 2, 'Change the slide'
        $run | Resume-FluidRun

        (Receive-Runspace $resumed).Output.Step | Should -Be 5, 6
        $bench.Witness.Seen | Should -Be ('start(1, 8) stop start(2, 8) stop ' * 2)
    }

    It 'sends nothing for a run that has completed, or for another protocol' {
        Connect-Bench $bench
        $sheet = Save-Method ',A,Dose,50ms'
        $null = Invoke-FluidProtocol $sheet -JournalPath $bench.Journal

        Invoke-FluidProtocol $sheet -JournalPath $bench.Journal -Resume 3>&1 | Should -BeLike '*nothing to resume*'
        Assert-Failure InvalidFile { Resume-Method (Save-Method ',A,Dose,60ms') } -Like '*another protocol*' -Device pump
        $bench.Witness.Seen | Should -Be 'start(1, 8) stop '
    }

    It 'refuses a journal of the first release, and one that is not there' {
        Connect-Bench $bench
        $sheet = Save-Method ',A,Dose,50ms'
        Assert-Failure InvalidFile { Resume-Method $sheet } -Device pump
        Copy-Item (Get-RepositoryPath tests/Fluidics.Tests/Runs/Samples/journal-v1.jsonl) $bench.Journal
        Assert-Failure InvalidFile { Resume-Method $sheet } -Like '*-StartRow*' -Device pump
    }

    It 'does not count a run on simulators for real devices' {
        $sheet = Save-Method ',A,Dose,50ms'
        $null = Connect-FluidRig $bench.Rig -Simulate -VirtualTime
        Stop-XavitechPump pump
        $null = Invoke-FluidProtocol $sheet -JournalPath $bench.Journal
        $null = Invoke-FluidProtocol $sheet -JournalPath $bench.Journal -RealTime
        Get-FluidDevice | Disconnect-FluidDevice

        Assert-Failure InvalidFile { Resume-Method $sheet } -Like '*no run on real devices*'
        $bench.Witness.Seen | Should -Be ''
    }

    It 'asks about <Name> that Ctrl+C cut short' -ForEach @(
        @{ Name = 'a dose'; Build = 'New-FluidStep A Dose 1h'; Line = '*"feeding"*"Started"*'; Like = '*cut short*-InDoubt Finish*' }
        @{ Name = 'a script'; Build = 'New-FluidStep A Select; New-FluidStep -ScriptBlock { Start-Sleep 3600 }'; Line = '*"holding"*'; Like = '*may or may not*' }
    ) {
        Connect-Bench $bench
        Invoke-Interrupted { Invoke-FluidProtocol -Build ([scriptblock]::Create($args[0])) -JournalPath $args[1] } -ArgumentList $Build, $bench.Journal -When {
            (Get-Content $bench.Journal -Raw -ErrorAction Ignore) -like $Line
        }
        Wait-Line $bench.Journal '*"end"*'
        $bench.Pump.IsPumping, "$($bench.Hub.OpenValves)" | Should -Be $false, ''

        Assert-Failure OutcomeUnknown { Invoke-FluidProtocol -Build ([scriptblock]::Create($Build)) -JournalPath $bench.Journal -Resume } -Like $Like
    }
}
