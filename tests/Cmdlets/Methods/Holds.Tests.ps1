BeforeAll { . "$PSScriptRoot/Holds.Support.ps1" }

Describe 'A run that holds in another process' {
    BeforeEach { $bench = Start-PlumbedBench }

    AfterEach {
        Stop-Peer $child
        Reset-Fluidics
    }

    It 'is suspended and resumed in a dose, a wait and a prompt' {
        $sheet = Save-Method ',A,Dose,1h', ',B,Select', ',pump,Start', ',,Wait,1h', ',,Prompt,Look', ',pump,Stop'
        $child = Start-Child "$(Get-BenchScript $bench)(Invoke-FluidProtocol '$sheet').Count"
        $id = "$($child.Id)-*"
        function Assert-Suspension([int] $Step) {
            $held = Suspend-FluidRun $id -PassThru
            $held.State, $held.Step, $bench.Pump.IsPumping | Should -Be 'Suspended', $Step, $false
        }

        Wait-Child $child { $bench.Pump.IsPumping }
        Assert-Suspension 1
        Resume-FluidRun $id
        Wait-Until { $bench.Pump.IsPumping }
        Assert-Suspension 1
        Resume-FluidRun $id -Skip

        $null = Wait-Step 4 $child.Id
        Assert-Suspension 4
        Resume-FluidRun $id
        Wait-Step 4 $child.Id | Resume-FluidRun 3>&1 | Should -BeLike '*add -Skip*'
        Resume-FluidRun $id -Skip

        $null = Wait-Prompt $child.Id
        Assert-Suspension 5
        Resume-FluidRun $id
        Wait-Prompt $child.Id | Resume-FluidRun

        Receive-Child $child | Should -BeLike '*the dose was skipped*the wait was skipped*Look Nobody can be asked here*6*'
        $bench.Witness.Seen | Should -Be ('start(1, 8) stop ' * 2 + 'start(2, 8) stop ' * 3)
    }

    It 'takes Enter at a terminal as the answer to a prompt, but not one that was typed before it' {
        Assert-PseudoTerminal
        Assert-Peer -PythonModule pty
        $sheet = Save-Method ',,Wait,1h', ',,Prompt,Load the chip', ',A,Dose,50ms'
        $script = Join-Path $TestDrive 'prompted.ps1'
        Set-Content $script "`$ProgressPreference = 'SilentlyContinue'; Import-Module '$(Get-RepositoryPath Fluidics.psd1)'; $(Get-BenchScript $bench)`"pid `$PID`"; `$null = Invoke-FluidProtocol '$sheet'"
        $terminal = 'import os, pty, sys; os.environ["TERM"] = "dumb"; pty.spawn(sys.argv[1:])'
        $child = Start-Peer /usr/bin/python3 (@('-c', $terminal) + @(Get-ShellCommand) + '-NoProfile', '-File', $script)
        function Read-Until([string] $Pattern) {
            do { $line = Read-PeerLine $child } until ($null -eq $line -or $line -match $Pattern)
            $line | Should -Match $Pattern
            $Matches[1]
        }

        $waiting = Wait-Step 1 (Read-Until 'pid (\d+)')
        $child.StandardInput.Write("`r")
        $waiting | Resume-FluidRun -Skip
        Read-Until '(Press Enter|Nobody)' | Should -Be 'Press Enter'

        # The question is put again after a suspension, which shows that the first Enter has not answered it.
        $waiting | Suspend-FluidRun -PassThru | Resume-FluidRun
        $null = Read-Until 'Press Enter'
        $bench.Witness.Seen | Should -Be ''
        $child.StandardInput.Write("`r")
        Wait-Until { $bench.Witness.Seen -eq 'start(1, 8) stop ' }
    }
}

Describe 'A run that holds' {
    BeforeEach {
        $bench = Start-PlumbedBench
        Connect-Bench $bench
    }

    AfterEach { Reset-Fluidics }

    It 'ends safe with WaitTimeout at <Row>' -ForEach @(
        @{ Row = ',,Prompt,Look,200ms'; Like = '*Nobody has answered*' }
        @{ Row = ',scope,WaitFor,done,200ms'; Like = '*scope *Timeout of 200ms*' }
        @{ Row = ',hub,WaitFor,OpenValves has 5,200ms'; Like = '*hub has OpenValves 1, 8*' }
    ) {
        $sheet = Save-Method ',A,Select', ',pump,Start', $Row, ',pump,Stop'
        Assert-Failure WaitTimeout { Invoke-FluidProtocol $sheet -WarningAction Ignore } -Like "$Like*safe state*"
        $bench.Witness.Seen, "$($bench.Hub.OpenValves)" | Should -Be 'start(1, 8) stop ', ''
    }

    It 'hands over to a program that holds the signal open, and answers with a byte-order mark' {
        Assert-Peer -PythonModule codecs
        [IO.File]::WriteAllText($bench.Signal, 'a longer text')
        $watch = @'
import sys, time
with open(sys.argv[1], "r+b", buffering=0) as file:
    print("open", flush=True)
    for encoding in "utf-8-sig", "utf-16":
        while (file.seek(0), file.read())[1] != "go µ".encode():
            time.sleep(0.01)
        print("asked", flush=True)
        input()
        file.seek(0)
        file.write("0\r\n".encode(encoding))
        file.truncate()
'@
        $watcher = Start-Peer /usr/bin/python3 '-c', $watch, $bench.Signal
        try {
            $null = Read-PeerLine $watcher
            $run = Start-Method (Save-Method ',scope,Signal,go µ', ',scope,WaitFor,0', ',A,Dose,50ms') @{ Repeat = 2 }
            foreach ($pass in 0, 1) {
                Read-PeerLine $watcher | Should -Be asked
                $null = Wait-Step (2 + 3 * $pass)
                $bench.Witness.Seen | Should -Be ('start(1, 8) stop ' * $pass)
                $watcher.StandardInput.WriteLine()
            }
            (Receive-Runspace $run).Output.Count | Should -Be 6
        }
        finally { Stop-Peer $watcher }
    }

    It 'waits for a signal to be taken away' {
        $run = Start-Method (Save-Method ',scope,Signal,1', ',scope,WaitFor')
        $null = Wait-Step 2
        Remove-Item $bench.Signal
        (Receive-Runspace $run).Output.Status | Should -Be Confirmed, Confirmed
    }

    It 'never overwrites a file that is too large for a signal, whenever it came' {
        $data = 'x' * 5000
        $build = { New-FluidStep -ScriptBlock { [IO.File]::WriteAllText($bench.Signal, $data) }; New-FluidStep scope Signal 1 }
        Assert-Failure InvalidFile { Invoke-FluidProtocol -Build $build } -Like '*5000 bytes*'
        (Get-Failure { Invoke-FluidProtocol (Save-Method ',A,Select', ',scope,Signal,1') }).Exception.Message | Should -BeLike '*5000 bytes*'
        [IO.File]::ReadAllText($bench.Signal), "$($bench.Hub.OpenValves)" | Should -Be $data, ''
    }

    It "runs a script block in its turn, with the caller's variables and devices" {
        $seen = [Collections.Generic.List[string]]::new()
        $results = Invoke-FluidProtocol -Build {
            New-FluidStep B Dose 50ms
            New-FluidStep -ScriptBlock { $seen.Add("$($bench.Witness.Seen)$((Get-FluidStatus hub).Detail.OpenValves)"); 'no result' }
            New-FluidStep C Select
        }
        $seen | Should -Be 'start(2, 8) stop 2 8'
        $results.Step | Should -Be 1, 2, 3
    }

    It 'ends safe when a script block does <_>' -ForEach "throw 'No lamp'", "Write-Error 'No lamp'" {
        $block = [scriptblock]::Create($_)
        $build = { New-FluidStep A Select; New-FluidStep pump Start; New-FluidStep -ScriptBlock $block; New-FluidStep B Dose 50ms }
        Assert-Failure ScriptFailed { Invoke-FluidProtocol -Build $build } -Like '*No lamp*safe state*'
        $bench.Witness.Seen, "$($bench.Hub.OpenValves)" | Should -Be 'start(1, 8) stop ', ''
    }

    It 'stops the pump on Ctrl+C in a script block, which -Skip does not end' {
        $inside = [Threading.ManualResetEventSlim]::new()
        $script = {
            param($Inside)
            Invoke-FluidProtocol -Build { New-FluidStep A Select; New-FluidStep pump Start; New-FluidStep -ScriptBlock { $Inside.Set(); Start-Sleep 3600 } }
        }
        $warnings = [Collections.Generic.List[string]]::new()
        Invoke-Interrupted $script -ArgumentList $inside -When {
            $inside.IsSet -and -not $warnings.Add("$(Wait-Step 3 | Resume-FluidRun -Skip 3>&1)")
        }
        Wait-Until { -not $bench.Pump.IsPumping -and -not "$($bench.Hub.OpenValves)" }
        $warnings | Should -BeLike '*in a script block*'
    }

    It 'stops the feed and puts the speed back on Ctrl+C in Invoke-FluidDose' {
        Invoke-Interrupted { Invoke-FluidDose A '100 mL at 600 uL/min' } -When { $bench.Pump.IsPumping -and $bench.Pump.StrokeDelay -eq 200 }
        Wait-Until { -not $bench.Pump.IsPumping -and $bench.Pump.StrokeDelay -eq 1000 }
        $bench.Witness.Seen | Should -Be 'start(1, 8) stop '
    }

    It 'can be stopped while it is suspended' {
        $run = Start-Method (Save-Method ',A,Dose,1h')
        Wait-Until { $bench.Pump.IsPumping }
        Suspend-FluidRun "$PID-*" -PassThru | Stop-FluidRun
        "$((Receive-Runspace $run).Errors)" | Should -BeLike '*was cut short*Stop-FluidRun*'
        $bench.Witness.Seen, "$($bench.Hub.OpenValves)" | Should -Be 'start(1, 8) stop ', ''
    }
}

Describe 'WaitFor on a status' {
    AfterEach { Reset-Fluidics }

    It "holds until an MVP/4's input changes" {
        $simulator = Start-FluidSimulator Mvp
        $null = Connect-FluidDevice Mvp $simulator.Port -Name valve
        $wanted = -not $simulator.Devices[0].Input1
        $run = Start-Method (Save-Method ",valve,WaitFor,Input1 = $wanted")
        $null = Wait-Step 1
        $simulator.Devices[0].Input1 = $wanted
        (Receive-Runspace $run).Output.Status | Should -Be Confirmed
    }

    It 'holds until a pool valve is in a mode' {
        $simulator = Start-FluidSimulator Ampv -Speed 1000
        $null = Connect-FluidDevice Ampv $simulator.Port -Name pool
        $run = Start-Method (Save-Method ',pool,WaitFor,Mode = Circulation')
        $null = Wait-Step 1
        Set-AmpvMode pool Circulation -Confirm:$false
        (Receive-Runspace $run).Output.Status | Should -Be Confirmed
    }

    It 'holds until a sequencer channel has ended' {
        $simulator = Start-FluidSimulator ControlCenter
        $null = Connect-FluidDevice ControlCenter $simulator.Port -Name center
        @(New-SequencerStep -Wait 700ms; New-SequencerStep -Valve 2) | Set-SequencerProgram center -Channel 1 -WarningAction Ignore
        $null = Invoke-FluidProtocol (Save-Method ',center,Run,1', ',center,WaitFor,RunningChannels lacks 1,1min') -RealTime
        "$($simulator.Devices[0].OpenValves)" | Should -Be 2
    }
}
