BeforeAll { . "$PSScriptRoot/Endings.Support.ps1" }

Describe 'A shell that ends' {
    BeforeEach { $child, $journal = $null, (Join-Path $TestDrive "$([guid]::NewGuid()).jsonl") }

    AfterEach {
        Stop-Peer $child
        Reset-Fluidics
    }

    It 'makes its run safe on SIG<Signal>, ends the journal, and then dies of it' -ForEach @(
        @{ Signal = 'TERM'; Code = 143 }, @{ Signal = 'HUP'; Code = 129 }, @{ Signal = 'ALRM'; Code = 142 }
        # PowerShell takes this one for Ctrl+Break, and ends a script with its own code.
        @{ Signal = 'QUIT'; Code = 1 }
    ) {
        Assert-Signal
        $hub, $pump = Start-Bench ValveHub, Xavitech
        $sheet = Save-Sheet ',ValveHub,On,1', ',Xavitech,Start,', '1h,Xavitech,Stop,'
        $child = Start-Child "$(Get-Connect ($hub, $pump)) Invoke-FluidProtocol '$sheet' -JournalPath '$journal'; Set-ValveHubState ValveHub 9 On"
        Wait-Child $child { $pump.Devices[0].IsPumping }

        Send-Signal $child $Signal
        $null = Receive-Child $child

        (Get-OpenValve $hub), $pump.Devices[0].IsPumping, $child.ExitCode | Should -Be '', $false, $Code
        Get-LastEvent $journal 4 | Should -Be stopping, safe, safe, end
    }

    It 'goes on through a signal that it was started to ignore' {
        Assert-Signal
        $hub = Start-Bench
        $sheet = Save-Sheet ',ValveHub,On,1', '+1s,ValveHub,On,2'
        $child = Start-Child "$(Get-Connect $hub) Invoke-FluidProtocol '$sheet'" -Before "trap '' HUP"
        Wait-Child $child { Get-OpenValve $hub }

        Send-Signal $child HUP
        $null = Receive-Child $child

        (Get-OpenValve $hub), $child.ExitCode | Should -Be '1 2', 0
    }

    It 'makes a run in a background runspace safe on <_>' -ForEach 'exit', '[Environment]::Exit(0)' {
        $hub = Start-Bench
        $sheet = Save-Sheet ',ValveHub,On,1', '1h,ValveHub,Off,1'
        $run = "Import-Module '$(Get-RepositoryPath Fluidics.psd1)'; $(Get-Connect $hub) Invoke-FluidProtocol '$sheet' -JournalPath '$journal'"
        $child = Start-Child "`$null = [powershell]::Create().AddScript({ $run }.ToString()).BeginInvoke(); `$null = [Console]::ReadLine(); $_"
        Wait-Child $child { Get-OpenValve $hub }

        $child.StandardInput.WriteLine()
        $null = Receive-Child $child

        Get-OpenValve $hub | Should -Be ''
        Get-LastEvent $journal 1 | Should -Be end
    }

    It 'stops only the devices that have -StopOnExit, on <_>' -ForEach 'exit', 'throw', 'SIGTERM', 'SIGINT' {
        if ($_ -like 'SIG*') { Assert-Signal }
        $guarded, $plain = Start-Bench ValveHub, ControlCenter
        $wait = if ($_ -like 'SIG*') { 'Start-Sleep 600' } else { "`$null = [Console]::ReadLine(); $_" }
        $child = Start-Child "$(Get-Connect $guarded '-StopOnExit') $(Get-Connect $plain) Set-ValveHubState ValveHub, ControlCenter 1 On; $wait"
        Wait-Child $child { (Get-OpenValve $guarded) -and (Get-OpenValve $plain) }

        if ($_ -like 'SIG*') { Send-Signal $child $_.Substring(3) } else { $child.StandardInput.WriteLine() }
        $null = Receive-Child $child

        (Get-OpenValve $guarded), (Get-OpenValve $plain) | Should -Be '', '1'
    }

    It 'says at its exit which device it could not make safe' {
        $hub = Start-Bench
        $child = Start-Child "$(Get-Connect $hub '-StopOnExit -StopTimeout 0s') Set-ValveHubState ValveHub 1 On; `$null = [Console]::ReadLine()"
        Wait-Child $child { Get-OpenValve $hub }

        $hub.Unplug()
        $child.StandardInput.WriteLine()

        Receive-Child $child | Should -BeLike '*WARNING: ValveHub on *The stop was not confirmed*'
    }

    It 'keeps the length of a dose after it has stood still, and says that it was late' {
        Assert-Signal
        $hub = Start-Bench
        $sheet = Save-Sheet '0s,ValveHub,On,9', '1s,ValveHub,On,1', '1500ms,ValveHub,Off,1'
        $child = Start-Child "$(Get-Connect $hub) Invoke-FluidProtocol '$sheet' -JournalPath '$journal'"
        Wait-Child $child { Get-OpenValve $hub }

        # The standstill is the input here, so it has to take real time.
        sh -c "kill -s STOP $($child.Id); sleep 2.5; kill -s CONT $($child.Id)"

        Receive-Child $child | Should -BeLike '*WARNING: *late*'
        $rows = Import-FluidJournal $journal 3>$null
        ($rows[2].Started - $rows[1].Started).TotalMilliseconds | Should -BeGreaterOrEqual 475
    }

    It 'ends safe with a named error when its journal reaches the limit on file size, and loses only the trace at that limit' {
        Assert-Signal
        $hub = Start-Bench
        $sheet = Save-Sheet (1..200 | ForEach-Object { ',ValveHub,On,1' })
        $script = "$(Get-Connect $hub "-TracePath '$journal.trace'") Invoke-FluidProtocol '$sheet' -JournalPath '$journal' -ErrorVariable failed | Out-Null; `$failed.FullyQualifiedErrorId"

        # .NET maps its own code through a file, unless told not to.
        $child = Start-Child $script -Before 'export DOTNET_EnableWriteXorExecute=0; ulimit -f 16'

        $said = Receive-Child $child
        $said | Should -BeLike '*InvalidFile,*'
        $said | Should -BeLike '*WARNING: A trace file is no longer written*'
        $hub.RequestCount | Should -BeGreaterThan 20
        Get-OpenValve $hub | Should -Be ''
    }

    It 'asks the system to stay awake during <_>, and no longer' -ForEach 'Watch-FluidDevice', 'Invoke-FluidProtocol $sheet -RealTime', 'Invoke-MvpCommand unit ZgM30000G100R' {
        if (-not $IsLinux) { Set-ItResult -Skipped -Because 'only Linux has systemd-inhibit' }
        $folder = (New-Item -ItemType Directory "$journal.bin").FullName
        Set-Content "$folder/systemd-inhibit" "#!/bin/sh`necho `"`$1`" > '$folder/held'; cat; rm '$folder/held'"
        chmod +x "$folder/systemd-inhibit"
        $child = Start-Child "`$sheet = '$(Save-Sheet '1h,unit,Initialize,')'; Connect-FluidDevice Mvp -Simulate -Name unit; $_ | Out-Null" -Before "PATH='$folder':`$PATH"

        Wait-Child $child { (Get-Content "$folder/held" -ErrorAction Ignore) -eq '--what=sleep:idle' }
        $child.Kill()

        Wait-Until { -not (Test-Path "$folder/held") }
    }
}
