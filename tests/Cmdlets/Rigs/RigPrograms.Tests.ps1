BeforeAll { . "$PSScriptRoot/Rig.Support.ps1" }

Describe 'Sequencer programs of a rig' {
    BeforeEach {
        $unit = (Start-FluidSimulator -Type ControlCenter -Name bench -VirtualTime).Devices[0]
        $rig = New-Rig @'
center = @{
    Type = 'ControlCenter'
    Port = 'sim://bench'
    Programs = @{
        2 = @{
            Name = 'flush' # Nightly.
            Steps = @{ Valve = 1 }, @{ Wait = '90s' }
        }
    }
}
'@
        function Set-Other([string] $Wait = '7s') { (New-SequencerStep -Valve 1), (New-SequencerStep -Wait $Wait) | Set-SequencerProgram center -Channel 2 -Name flush }
    }

    AfterEach { Reset-Fluidics }

    It 'uploads once, and knows the program again on a new connection' {
        $before = Get-Content $rig
        Get-Drift $rig | Should -Contain 'center Programs.2.StepCount 2 0'
        Set-FluidRig $rig
        $unit.Channels.StepCount | Should -Be 0, 0, 2, 0, 0
        $unit.SaveCount | Should -Be 0
        (Compare-Object $before (Get-Content $rig)).InputObject | Should -Match "^            Fingerprint = '[0-9a-f]{12}-[0-9a-f]{12}'$"

        $null = Connect-FluidRig $rig
        Get-Drift $rig | Should -BeNullOrEmpty
        Set-FluidRig $rig
        Get-SentText center | Should -Contain '<SCHAN?'
        @(Get-SentText center) -match '!' | Should -BeNullOrEmpty
    }

    It 'sees other steps of the same name and count, on the device and in the file' {
        $null = Connect-FluidRig $rig
        Set-FluidRig $rig
        Set-Other
        (Set-FluidRig $rig -PassThru).Setting | Should -Be Programs.2.Fingerprint
        Get-Drift $rig | Should -BeNullOrEmpty
        Edit-File $rig "'90s'" "'80s'"
        (Set-FluidRig $rig -PassThru).Setting | Should -Be Programs.2.Fingerprint
        Get-SentText center | Should -Contain '<S_A_W!:80000'
    }

    It 'takes the same steps in another spelling for the same' {
        Set-FluidRig $rig
        Edit-File $rig "Wait = '90s'" "wait = '1.5min'"
        Get-Drift $rig | Should -BeNullOrEmpty
    }

    It 'does not stop a running program without -Force' {
        $null = Connect-FluidRig $rig
        Set-Other '95s'
        Start-Sequencer center -Channel 2
        Assert-Failure InvalidArgument { Set-FluidRig $rig } '*running*-Force*'
        $unit.Channels[2].State | Should -Be Run
        Set-FluidRig $rig -Force
        Get-Drift $rig | Should -BeNullOrEmpty
    }

    It 'asks, then saves, both to run at start-up and to stop doing so' {
        Edit-File $rig "Name = 'flush'" "Name = 'flush'; RunAtStartup = `$true"
        (Receive-Runspace (Start-Runspace { param($Path) Set-FluidRig $Path } $rig)).Errors[0].Exception.Message | Should -BeLike '*asks first*every power-on*'
        $unit.Channels[2].StepCount | Should -Be 0
        Set-FluidRig $rig -Confirm:$false
        Set-FluidRig $rig -Confirm:$false
        $unit.SaveCount | Should -Be 1
        Edit-File $rig '$true' '$false'
        Set-FluidRig $rig -Confirm:$false
        (Get-FluidSimulator).PowerCycle()
        $unit.Channels[2].State, $unit.Channels[2].StepCount | Should -Be Stop, 2
    }

    It 'warns when the file is read-only, and remembers while connected' {
        (Get-Item $rig).IsReadOnly = $true
        $before = Get-Content $rig -Raw
        $null = Connect-FluidRig $rig
        Set-FluidRig $rig -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -BeLike '*Fingerprint could not be written*read-only*'
        Get-Content $rig -Raw | Should -BeExactly $before
        Get-Drift $rig | Should -BeNullOrEmpty
    }

    It 'comes right on a device whose reset empties every channel' {
        $unit.ResetScope = 'AllChannels'
        Edit-File $rig 'Programs = @{' 'Programs = @{ 0 = @{ Steps = @{ Valve = 3 } }'
        Set-FluidRig $rig
        Edit-File $rig "'90s'" "'80s'"
        Assert-Failure VerifyFailed { Set-FluidRig $rig } '*changed other channels too*'
        Set-FluidRig $rig
        Get-Drift $rig | Should -BeNullOrEmpty
    }

    It 'leaves the file alone in a rehearsal, and still writes only once' {
        Edit-File $rig sim://bench COM3
        $before = Get-Content $rig -Raw
        $null = Connect-FluidRig $rig -Simulate -VirtualTime
        Set-FluidRig $rig -Simulate -PassThru | Should -Not -BeNullOrEmpty
        Set-FluidRig $rig -Simulate -PassThru | Should -BeNullOrEmpty
        Get-Content $rig -Raw | Should -BeExactly $before
    }

    It 'exports the steps that this connection uploaded, and the empty channels' {
        $null = Connect-FluidRig $rig
        Set-Other
        Export-FluidRig $rig -Force
        Get-Drift $rig | Should -BeNullOrEmpty
        Clear-SequencerProgram center -Channel 2 -Confirm:$false
        New-SequencerStep -Wait 1s | Set-SequencerProgram center -Channel 4
        Set-FluidRig $rig
        $unit.Channels.StepCount | Should -Be 0, 0, 2, 0, 0
    }

    It 'exports a program of unknown steps by its fingerprint, which tests but cannot be set' {
        Set-FluidRig $rig
        $null = Connect-FluidRig $rig
        Disconnect-FluidDevice center
        $null = Connect-FluidDevice -Type ControlCenter -Port sim://bench -Name center
        Export-FluidRig $rig -Force
        (Import-PowerShellDataFile $rig).Devices.center.Programs['2'].StepCount | Should -Be 2
        Get-Drift $rig | Should -BeNullOrEmpty
        Set-Other
        (Test-FluidRig $rig).Setting | Should -Be Programs.2.Fingerprint
        Assert-Failure NotSupported { Set-FluidRig $rig } '*Give Steps or Path*'
        $unit.Channels[2].StepCount | Should -Be 2
    }

    It 'keeps the steps of a rig that is exported over when the device has lost them' {
        $null = Connect-FluidRig $rig
        Export-FluidRig $rig -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -BeLike '*Channel 2 is not known to hold*'
        Get-Content $rig -Raw | Should -BeLike "*Name = 'flush' # Nightly.*Steps = @{ Valve = 1 }, @{ Wait = '90s' }*"
    }
}
