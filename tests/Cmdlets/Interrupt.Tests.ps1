BeforeDiscovery {
    $commands = [ordered]@{
        ValveHub      = @(
            'Connect-FluidDevice ValveHub sim://bench -Name again -Timeout 5min', 'Find-FluidDevice sim://bench -Type ValveHub -Timeout 1min'
            'Get-FluidStatus unit', 'Test-FluidDevice unit', 'Watch-FluidDevice unit', 'Restart-FluidDevice unit -Timeout 1h', 'Stop-FluidDevice unit'
            'Connect-FluidRig $args[0]', 'Test-FluidRig $args[0]', 'Set-FluidRig $args[0]', 'Export-FluidRig $args[0] unit'
            "@{ Device = 'unit'; Action = 'On'; Value = 1 } | Invoke-FluidProtocol -RealTime"
            'Get-ValveHubState unit', "'unit', 'other' | Get-ValveHubState", 'Get-ValveHubStatus unit', 'Set-ValveHubState unit 1 On'
            'Suspend-ValveHub unit', 'Resume-ValveHub unit', 'Invoke-ElveflowCommand unit FIRMV'
            'Get-FluidRoute', 'Set-FluidRoute water', 'Invoke-FluidDose water 1h'
        )
        ControlCenter = @(
            'Get-ControlCenterStatus unit', 'Get-ControlCenterModule unit', 'Get-ControlCenterModuleStatus unit', 'Get-ControlCenterPressure unit'
            'Set-ControlCenterPressure unit 48V200 100', 'Set-ControlCenterFeedback unit 48V200 48V300'
            'New-SequencerStep -Wait 1s | Set-SequencerProgram unit', 'Get-SequencerProgram unit', 'Clear-SequencerProgram unit'
            'Save-SequencerProgram unit', 'Restore-SequencerProgram unit', 'Start-Sequencer unit', 'Suspend-Sequencer unit', 'Stop-Sequencer unit'
            'Wait-Sequencer unit', 'Get-SequencerStatus unit', 'Get-SequencerError unit', 'Restart-FluidDevice unit -Timeout 1h', 'Stop-FluidDevice unit'
            "@{ Device = 'unit'; Action = 'Run'; Value = 0 } | Test-FluidProtocol"
            'New-SequencerStep -SerialNumber 48V200 -Command PRESS -Argument 1 | Test-SequencerProgram -Device unit'
        )
        Mvp           = @(
            'Get-MvpStatus unit', 'Initialize-Mvp unit', 'Set-MvpPosition unit 3', 'Invoke-MvpCommand unit M100R', 'Wait-Mvp unit', 'Suspend-Mvp unit'
            'Resume-Mvp unit', 'Set-MvpOutput unit 1 On', 'Set-MvpConfiguration unit -Movement On', 'Save-MvpProgram unit 1 M100', 'Start-MvpProgram unit 1'
            'Restart-FluidDevice unit -Timeout 1h', 'Stop-FluidDevice unit'
        )
        Ampv          = @(
            'Get-AmpvStatus unit', 'Get-AmpvAlarm unit', 'Clear-AmpvAlarm unit', 'Get-AmpvCounter unit', 'Get-AmpvConfiguration unit', 'Get-AmpvPump unit'
            'Set-AmpvMode unit Closed', 'Set-AmpvConfiguration unit -RinseTime 20s', 'Set-AmpvPump unit On', 'Set-AmpvAddress unit 20'
            'Set-AmpvCommunication unit -BaudRate 19200', 'Read-AmpvRegister unit 0', 'Write-AmpvRegister unit 0x24 30', 'Stop-FluidDevice unit'
        )
        Xavitech      = @(
            'Get-XavitechStatus unit', 'Set-XavitechPump unit -MaxCurrent 90', 'Start-XavitechPump unit', 'Stop-XavitechPump unit'
            'Send-XavitechFrame unit -Offset 570 -Count 2', 'Restart-FluidDevice unit -Timeout 1h', 'Stop-FluidDevice unit'
        )
    }
    $cases = foreach ($type in $commands.Keys) { $commands[$type] | ForEach-Object { @{ Type = $type; Command = $_ } } }
}

Describe 'Ctrl+C while a reply is awaited' {
    AfterEach { Reset-Fluidics }

    It 'is tried on every cmdlet that uses a line' -ForEach @{ Tried = $cases.Command -split ' ' } {
        $lineless = 'Disconnect-FluidDevice', 'Get-FluidDevice', 'Get-FluidTrace', 'Get-FluidPort', 'Export-FluidReport', 'Test-MvpCommand', 'Get-MvpSwitchSetting',
        'Get-MvpChemicalCompatibility', 'New-SequencerStep', 'Measure-SequencerProgram', 'Export-SequencerProgram', 'Get-FluidRun', 'Stop-FluidRun',
        'Suspend-FluidRun', 'Resume-FluidRun', 'New-FluidStep'
        (Get-Command -Module Fluidics).Name -notmatch '^Import-|Simulator$' | Where-Object { $_ -notin $Tried + $lineless } | Should -BeNullOrEmpty
    }

    It 'ends <Command> on a <Type>, and leaves the connection usable' -ForEach $cases {
        $rig = Join-Path $TestDrive 'rig.psd1'
        $plumbing = if ($Command -match 'FluidRoute|FluidDose') { "Routes = @{ water = 'unit On 1' }; Feeds = @{ main = @{ Start = 'unit On 2'; Stop = 'unit Off 2' } }" }
        Set-Content $rig "@{ Version = 1; Devices = @{ unit = @{ Type = '$Type'; Port = 'sim://bench'; Timeout = '5min' } }; $plumbing }"
        Connect-FluidDevice ValveHub -Simulate -Name other
        Connect-FluidRig $rig
        $simulator = Set-FluidSimulator bench -Fault LateReply -FaultDelay 4min -FaultCount 1 -PassThru
        $before = $simulator.RequestCount
        Invoke-Interrupted ([scriptblock]::Create("`$ConfirmPreference = 'None'; $Command")) -ArgumentList $rig -When { $simulator.RequestCount -gt $before }

        # Time must pass for the late reply, and for a request that nobody answers, such as the probe of a new address.
        $next = Start-Runspace { Get-FluidStatus unit }
        Wait-Until { $simulator.Advance('00:00:30'); $next.Handle.IsCompleted }
        $result = Receive-Runspace $next
        $result.Errors | Should -BeNullOrEmpty
        $result.Output.Type | Should -Be $Type
    }
}
