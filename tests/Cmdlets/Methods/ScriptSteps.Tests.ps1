Describe 'A script block whose run is stopped' {
    BeforeAll {
        # Starts a run whose last step is this text. The text sets $Inside once the run may be stopped.
        function Start-Step([string] $Text) {
            $run = Start-Runspace {
                param($Text, $Inside, $Release, $Seen)
                $block = [scriptblock]::Create($Text)
                Invoke-FluidProtocol -RealTime -Build {
                    New-FluidStep PBS Select
                    New-FluidStep feeder Start
                    New-FluidStep -ScriptBlock $block
                }
                $Seen.Add('after')
            } $Text, $inside, $release, $seen
            Wait-Until { $inside.IsSet }
            $run
        }
    }

    BeforeEach {
        $null = Connect-FluidRig (Get-RepositoryPath tests/Cmdlets/Shipping/Samples/plumbed.psd1) -Simulate
        $hub, $pump = (Get-FluidSimulator inlets).Devices[0], (Get-FluidSimulator feeder).Devices[0]
        $inside, $release = [Threading.ManualResetEventSlim]::new(), [Threading.ManualResetEventSlim]::new()
        $seen = [Collections.Generic.List[string]]::new()
    }

    AfterEach {
        $release.Set()
        Reset-Fluidics
    }

    It 'is ended by <_>, and the script around the run goes on' -ForEach @(
        'Stop-FluidRun "$PID-*"', 'Stop-FluidDevice feeder'
    ) {
        $run = Start-Step '$Inside.Set(); while (-not $Release.IsSet) { Start-Sleep -Milliseconds 20 }'
        Invoke-Expression $_
        Wait-Until { $seen.Count }
        (Receive-Runspace $run).Errors.FullyQualifiedErrorId | Should -BeLike 'OperationStopped,*'
        $pump.IsPumping | Should -BeFalse
    }

    It 'cannot open a valve by <_>, even in its finally' -ForEach @(
        'Set-ValveHubState inlets -Valve 4 -State On'
        'Set-FluidRoute Dye'
        'Invoke-FluidDose Dye 10ms'
        '(Get-FluidDevice inlets).SetRegister(1)'
    ) {
        $late = "try { $_ } catch { `$Seen.Add(`"`$_`") }; Stop-XavitechPump feeder; `$Seen.Add('stopped')"
        $run = Start-Step "try { `$Inside.Set(); Start-Sleep 60 } finally { `$Release.Wait(); $late }"
        Stop-FluidRun "$PID-*"
        $release.Set()
        $null = Receive-Runspace $run

        $hub.OpenValves | Should -BeNullOrEmpty
        $seen[0] | Should -BeLike '*run of this script block has ended*'
        $seen[1] | Should -Be stopped
        Set-FluidRoute Dye
        $hub.OpenValves | Should -Be 2, 3
    }

    It 'goes on to its end if it has stopped a device of the run itself' {
        $run = Start-Step '$Inside.Set(); Stop-FluidDevice feeder; $Release.Wait(); $Seen.Add("told")'
        Wait-Until { -not (Get-FluidRun "$PID-*") }
        $release.Set()
        $null = Receive-Runspace $run
        $seen | Should -Be told, after
    }

    It 'does not hold up the safe state after Ctrl+C, even in a call that cannot be broken off' {
        $run = Start-Step '$Inside.Set(); $Release.Wait()'
        $stopping = $run.Shell.BeginStop($null, $null)
        Wait-Until { -not $pump.IsPumping -and $hub.OpenValves.Count -eq 0 }
        $release.Set()
        $run.Shell.EndStop($stopping)
        $seen | Should -BeNullOrEmpty
    }

    It 'ends the script around the run by an exit' {
        $null = Receive-Runspace (Start-Step '$Inside.Set(); exit')
        $seen | Should -BeNullOrEmpty
        Wait-Until { -not $pump.IsPumping }
    }

    It 'passes on its warnings' {
        $run = Start-Step 'Write-Warning "Low light"; $Inside.Set()'
        "$((Receive-Runspace $run).Warnings)" | Should -BeLike '*Low light*'
    }
}
