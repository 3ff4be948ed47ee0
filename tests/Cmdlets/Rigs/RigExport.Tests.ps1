BeforeAll { . "$PSScriptRoot/Rig.Support.ps1" }

Describe 'Export-FluidRig' {
    BeforeEach {
        $pools = Start-FluidSimulator -Type Ampv -Address 12 -SerialNumber 501 -BaudRate 19200 -Name pools -VirtualTime
        $null = Connect-FluidDevice -Type Ampv -Port sim://pools -Address 12 -BaudRate 19200 -Timeout 2s -Name pool
        $folder = (New-Item -ItemType Directory (Join-Path $TestDrive ([guid]::NewGuid()))).FullName
        $path = Join-Path $folder rig.psd1
    }

    AfterEach { Reset-Fluidics }

    It 'writes a file that PowerShell reads, and that finds no drift' {
        $center = Connect-FluidDevice -Type ControlCenter -Simulate -VirtualTime -Name center
        $null = Connect-FluidDevice -Via $center -SerialNumber 48H777 -Simulate -Name "Ann's hub"
        $null = Connect-FluidDevice -Type Mvp -Simulate -VirtualTime -Address E -Protocol Terminal -Name selector
        $null = Connect-FluidDevice -Type Xavitech -Simulate -VirtualTime -Name pump[1]
        Set-AmpvConfiguration pool -BackwashTime 2min
        Export-FluidRig $path | Should -BeNullOrEmpty

        $file = Import-PowerShellDataFile $path
        $file.Version | Should -Be 1
        $pool = $file.Devices.pool
        $pool.Port, $pool.Address, $pool.SerialNumber, $pool.BaudRate, $pool.Timeout, $pool.Settings.BackwashTime | Should -Be sim://pools, 12, 501, 19200, '2s', '2min'
        $file.Devices."Ann's hub".Via | Should -Be center
        $file.Devices.selector.Address, $file.Devices.selector.Protocol | Should -Be 14, Terminal
        Get-Drift $path | Should -BeNullOrEmpty

        Get-FluidDevice | Disconnect-FluidDevice
        (Connect-FluidRig $path).Name | Should -Be pool, center, selector, pump[1], "Ann's hub"
    }

    It 'changes only what the devices tell differently' {
        $text = @'
# Pump room
@{
  version = 1
  Devices = @{
    spare = @{ Type = 'Mvp'; Port = 'COM9'; Positions = @{ Buffer = 3 } } # In the cupboard.
    Main = @{
      type = 'ampv'
      Port = 'sim://pools'
      Address = 0x0C
      BaudRate = 19200
      SerialNumber = 501
      Timeout = '3s'
      SafeState = 'Mode Closed'
      Settings = @{
        BackwashTime = '120s' # Agreed with the pool keeper.
        RinseTime = '45s' # So was this.
      }
    }
  }
}
'@
        [IO.File]::WriteAllText($path, $text)
        Set-AmpvConfiguration pool -BackwashTime 2min -RinseTime 50s
        Export-FluidRig $path

        $after = [IO.File]::ReadAllText($path)
        $after -replace '(?m)^        (Watchdog|Max|Pressure)\w+ = .*\r?\n' | Should -BeExactly $text.Replace("'45s'", "'50s'")
        (Import-PowerShellDataFile $path).Devices.Main.Settings.Count | Should -Be 7
        [IO.File]::SetLastWriteTimeUtc($path, '2020-01-01')
        Export-FluidRig $path
        (Get-Item $path).LastWriteTimeUtc.Year | Should -BeLessOrEqual 2020
    }

    It 'does not take the watchdog of a Waste in progress for a setting' {
        Set-AmpvMode pool Waste -Indefinite -Confirm:$false -WarningAction SilentlyContinue
        Export-FluidRig $path
        (Import-PowerShellDataFile $path).Devices.pool.Settings.Keys -like '*Time' | Sort-Object | Should -Be BackwashTime, PressureDetectionTime, RinseTime
    }

    It 'records the bit rate of a CAN bus at <BaudRate>' -ForEach @{ BaudRate = 100000; Written = $null }, @{ BaudRate = 125000; Written = 125000 } {
        Connect-FluidDevice -Type Mvp -Protocol Can -BaudRate $BaudRate -Simulate -VirtualTime -Name can | Export-FluidRig $path
        (Import-PowerShellDataFile $path).Devices.can.BaudRate | Should -Be $Written
        Get-Drift $path | Should -BeNullOrEmpty
    }

    It 'follows a device that has moved, and keeps its names' {
        $null = Start-FluidSimulator -Type ValveHub -Name new -VirtualTime
        $null = Connect-FluidDevice -Type ValveHub -Port sim://new -Name hub
        $path = New-Rig "center = @{ Type = 'ControlCenter'; Port = 'sim://old' }`nhub = @{ Type = 'ValveHub'; Via = 'center'; SerialNumber = '48H001'; Valves = @{ Inlet = 1 } }"
        Export-FluidRig $path hub -WarningAction SilentlyContinue
        $devices = (Import-PowerShellDataFile $path).Devices
        $devices.hub.Port, $devices.hub.Via, $devices.hub.Valves.Inlet, $devices.Count | Should -Be sim://new, $null, 1, 2
    }

    It 'takes names and the safe state along to a new file' {
        Connect-FluidRig (New-Rig "hub = @{ Type = 'ValveHub'; Port = 'sim://x'; Valves = @{ Vent = 9 }; SafeState = 'On Vent' }") | Export-FluidRig $path
        $devices = (Import-PowerShellDataFile $path).Devices
        $devices.hub.Valves.Vent, $devices.hub.SafeState, $devices.Count | Should -Be 9, 'On Vent', 1
    }

    It 'writes nothing of a rehearsal over the real rig' {
        $path = New-Rig "pump = @{ Type = 'Xavitech'; Port = 'COM7'; Settings = @{ MaxCurrent = 180 } }"
        $before = Get-Content $path -Raw
        $null = Connect-FluidRig $path -Simulate -VirtualTime
        Export-FluidRig $path -WarningVariable warnings -WarningAction SilentlyContinue
        Get-Content $path -Raw | Should -BeExactly $before
        $warnings | Sort-Object | ForEach-Object { $_ -replace ', so.*' } | Should -Be 'pool: It is simulated', 'pump: It is simulated'
        Assert-Failure InvalidArgument { Export-FluidRig $path -Force } '*pump is simulated*another path*'
        Get-Content $path -Raw | Should -BeExactly $before
    }

    It 'says so when the entry had another <Key>' -ForEach @(
        @{ Key = 'SerialNumber'; Place = "Port = 'sim://pools'; Address = 12; SerialNumber = 500"; Like = '*another unit*501, not 500*' }
        @{ Key = 'Address'; Place = "Port = 'sim://pools'; Address = 13"; Like = '*somewhere else*12, not 13*' }
        @{ Key = 'Port'; Place = "Port = 'sim://old'; Address = 12"; Like = '*somewhere else*sim://pools, not sim://old*' }
    ) {
        $path = New-Rig "pool = @{ Type = 'Ampv'; $Place }"
        Export-FluidRig $path -WarningVariable warnings -WarningAction SilentlyContinue
        "$warnings" | Should -BeLike $Like
        Export-FluidRig $path -WarningVariable warnings
        $warnings | Should -BeNullOrEmpty
    }

    It 'leaves the old file when a device does not answer or is not found' {
        Export-FluidRig $path
        $before = Get-Content $path -Raw
        $null = Connect-FluidDevice -Type ValveHub -Simulate -VirtualTime -Name hub
        Assert-Failure DeviceNotFound { 'hub', 'typo' | Export-FluidRig $path -ErrorAction Continue }
        $pools.Unplug()
        Assert-Failure ConnectionLost { Export-FluidRig $path -Force -ErrorAction Continue -WarningAction SilentlyContinue }
        Get-Content $path -Raw | Should -BeExactly $before
        Get-ChildItem $folder | Should -HaveCount 1
    }

    It 'replaces another file, or another device of the same name, only with -Force' {
        Set-Content $path "@{ ModuleVersion = '1.0' }"
        Assert-Failure InvalidFile { Export-FluidRig $path } '*not a rig file*-Force*'
        Get-Content $path | Should -Be "@{ ModuleVersion = '1.0' }"
        Assert-Failure InvalidArgument { Export-FluidRig (New-Rig "pool = @{ Type = 'Mvp'; Port = 'COM5' }") } '*another device of this name*'
        Export-FluidRig $path -Force
        (Import-PowerShellDataFile $path).Devices.Keys | Should -Be pool
    }

    It 'writes nothing for -WhatIf, an empty pipeline, $null or no devices' {
        Export-FluidRig $path -WhatIf
        @() | Export-FluidRig $path
        Assert-Failure InvalidArgument { Export-FluidRig $path -Device $null }
        Assert-Failure InvalidFile { Export-FluidRig (Join-Path $folder none/rig.psd1) } '*folder does not exist*'
        Disconnect-FluidDevice pool
        Assert-Failure DeviceNotFound { Export-FluidRig $path }
        Get-ChildItem $folder | Should -BeNullOrEmpty
    }

    It 'writes a sample of every type with -Simulate and nothing connected' {
        Reset-Fluidics
        Export-FluidRig $path -Simulate
        Get-FluidSimulator | Should -BeNullOrEmpty
        (Connect-FluidRig $path).Type | Should -Be ([enum]::GetValues([Fluidics.DeviceType]))
        Get-Drift $path | Should -BeNullOrEmpty
    }
}
