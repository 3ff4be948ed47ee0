Describe 'Invoke-Command over OpenSSH' {
    BeforeAll {
        . "$PSScriptRoot/EveryOutput.ps1"
        . "$PSScriptRoot/SshServer.ps1"
        $remote = @{}
    }

    BeforeEach {
        Assert-PseudoTerminal
        Assert-Peer /usr/sbin/sshd
        Assert-Peer ssh
        if (-not $remote.Server) {
            $remote.Server = Start-SshServer (Join-Path $TestDrive ssh)
            $connection = $remote.Server.Connection
            $remote.Session = New-PSSession @connection -ErrorAction Stop
            Invoke-Command $remote.Session { param($Path) Import-Module $Path } -ArgumentList (Get-RepositoryPath Fluidics.psd1)
        }
        $session = $remote.Session
    }

    AfterEach {
        if ($remote.Session) { Invoke-Command $remote.Session { Get-FluidDevice | Disconnect-FluidDevice } }
        Reset-Fluidics
    }

    AfterAll {
        if ($remote.Session) { Remove-PSSession $remote.Session }
        Stop-Peer $remote.Server.Process
    }

    It 'tests and sets a rig whose serial port the other shell opens' {
        $feed = Start-FluidSimulator -Type Xavitech -Transport Pty
        $rig = Join-Path $TestDrive rig.psd1
        Set-Content $rig "@{ Version = 1; Devices = @{ pump = @{ Type = 'Xavitech'; Port = '$($feed.Port)'; Timeout = '10s'; Settings = @{ MaxCurrent = 180; StoredMaxCurrent = 255 } } } }"

        Invoke-Command $session { $PID } | Should -Not -Be $PID
        $drift = Invoke-Command $session { Test-FluidRig $using:rig }
        $drift.PSTypeNames[0] | Should -Be Deserialized.Fluidics.Rigs.RigDifference
        ($drift | Out-String -Width 80).Trim() -replace '\e\[[0-9;]*m' -replace '\s+', ' ' |
            Should -Match '^Device Setting Expected Actual PSComputerName [- ]+ pump MaxCurrent 180 255 127\.0\.0\.1$'

        Invoke-Command $session { Set-FluidRig $using:rig }
        $feed.Devices[0].MaxCurrent | Should -Be 180
        Invoke-Command $session { Test-FluidRig $using:rig } | Should -BeNullOrEmpty
    }

    It 'brings every output across whole, with its view' {
        $script = "$PSScriptRoot/EveryOutput.ps1"
        $received = Invoke-Command $session -HideComputerName -ErrorAction Stop {
            . $using:script
            $outputs = Get-EveryOutput $using:TestDrive
            $outputs | ForEach-Object { $_; Get-Description $_ }
        }
        $received.Count | Should -BeGreaterThan 100
        for ($i = 0; $i -lt $received.Count; $i += 2) {
            $here, $there = (Get-Description $received[$i]), $received[$i + 1]
            $here.Facts | Should -BeExactly $there.Facts -Because $received[$i].PSTypeNames[0]
            $here.View | Should -BeExactly $there.View -Because $received[$i].PSTypeNames[0]
        }
    }

    It 'keeps bytes as bytes that print as hex' {
        $exchange = Invoke-Command $session { Connect-FluidDevice -Type Xavitech -Simulate -VirtualTime | Send-XavitechFrame -Memory Ram -Offset 570 -Count 2 }
        $exchange.Reply[0] | Should -BeOfType byte
        $exchange.Reply | Should -Be 0xFF, 0x00, 0xFF
        $exchange.Reply.ToString() | Should -Be 'FF 00 FF'
        ($exchange | ConvertTo-Csv | ConvertFrom-Csv).Reply | Should -Be 'FF 00 FF'
        ($exchange | ConvertTo-Json | ConvertFrom-Json).Reply | Should -Be 255, 0, 255
    }

    It 'takes outputs back as devices, and brings errors with their ids' {
        $hub = Invoke-Command $session { Connect-FluidDevice -Type ValveHub -Simulate -VirtualTime -Name hub }
        $status = Invoke-Command $session { $using:hub | Set-ValveHubState -Valve 3 -State On; Get-FluidStatus $using:hub }
        $status.Detail.OpenValves | Should -Be 3
        $status.Type -eq 'ValveHub' | Should -BeTrue
        Assert-Failure InvalidArgument { Invoke-Command $session { Set-ValveHubState hub -Valve 17 -State On } } 'hub on *Give 1 to 16.'
    }
}
