BeforeAll {
    function Connect-Selector([string] $Protocol = 'Standard', [int[]] $Address = 0, [hashtable] $Option = @{}) {
        $simulator = Start-FluidSimulator Mvp -VirtualTime -Protocol $Protocol -Address $Address -Option $Option
        $null = Connect-FluidDevice -Type Mvp -Port $simulator.Port -Protocol $Protocol -Address 0 -Name selector
        $simulator
    }

    function Invoke-PowerCut($Simulator) {
        Set-FluidSimulator $Simulator -PowerCycle
        Set-FluidSimulator $Simulator -Advance 10s
    }
}

Describe 'A syringe pump on the line of an MVP/4' {
    AfterEach { Reset-Fluidics }

    It 'keeps its syringe when it has taken the place of the valve: <_>' -ForEach @(
        { Invoke-MvpCommand selector ZR -Broadcast All }
        { Invoke-MvpCommand selector Z 3> $null }
        { Save-MvpProgram selector -Slot 0 -Command YI2 -Confirm:$false }
    ) {
        $pump = (Connect-Selector).Devices[0]
        $pump.IsSyringePump = $true
        Assert-Failure WrongDevice $_ -Like '*syringe pump*'
        $pump.SyringePosition, $pump.StoreCount | Should -Be 3000, 0
        (Get-MvpStatus selector).HasBufferedCommands | Should -BeFalse
    }

    It 'is asked again over CAN once it has announced a start' {
        $simulator = Connect-Selector Can
        $simulator.Devices[0].IsSyringePump = $true
        Invoke-PowerCut $simulator
        1..2 | ForEach-Object { Assert-Failure WrongDevice { Initialize-Mvp selector } }
        $simulator.Devices[0].SyringePosition | Should -Be 3000
    }

    It 'keeps a broadcast that initializes from going out, though it is not connected: <_>' -ForEach @(
        'Standard', 'Terminal'
    ) {
        $valve, $other, $pump = (Connect-Selector $_ 0, 1, 7).Devices
        $pump.IsSyringePump = $true
        Assert-Failure WrongDevice { Invoke-MvpCommand selector ZR -Broadcast All } -Like '*address 7*'
        $pump.SyringePosition, $valve.InitializationCount | Should -Be 3000, 0

        $null = Invoke-MvpCommand selector ZR -Broadcast Quad
        $pump.SyringePosition, $valve.InitializationCount, $other.InitializationCount | Should -Be 3000, 1, 1
    }
}

Describe 'Settings that a restart has taken away' {
    AfterEach { Reset-Fluidics }

    It 'make an MVP/4 unhealthy, whose start-up program has gone to another port: <_>' -ForEach Standard, Can {
        $simulator = Connect-Selector $_ -Option @{ ValveType = 'ThreeWayY'; AutoStart = $true }
        Save-MvpProgram selector -Slot 0 -Command ZI3 -Confirm:$false
        Set-MvpConfiguration selector -ValveType EightWay
        Initialize-Mvp selector
        (Get-FluidStatus selector).IsHealthy | Should -BeTrue

        Invoke-PowerCut $simulator
        $status = Get-FluidStatus selector
        $simulator.Devices[0].Angle, $status.IsHealthy | Should -Be 240, $false
        $status.Summary | Should -BeLike '*EightWay*'
    }

    It 'leave a position without the name that it has under the wanted valve type' {
        $simulator = Start-FluidSimulator Mvp -VirtualTime -Option @{ ValveType = 'ThreeWayY'; AutoStart = $true }
        $rig = Join-Path $TestDrive named.psd1
        Set-Content $rig "@{ Version = 1; Devices = @{ selector = @{ Type = 'Mvp'; Port = '$($simulator.Port)'
            Positions = @{ Buffer = 3 }; Settings = @{ ValveType = 'EightWay' } } } }"
        $null = Connect-FluidRig $rig
        Save-MvpProgram selector -Slot 0 -Command ZI3 -Confirm:$false
        Start-MvpProgram selector -Slot 0 3> $null
        (Get-MvpStatus selector).Label | Should -Be Buffer
        Invoke-PowerCut $simulator
        (Get-MvpStatus selector).Label | Should -BeNullOrEmpty
    }

    It 'are not exported over what was set: <Type>' -ForEach @(
        @{ Type = 'Mvp'; Set = { Set-MvpConfiguration unit -ValveType FourWay }; Key = 'ValveType'; Value = 'FourWay' }
        @{ Type = 'Xavitech'; Set = { Set-XavitechPump unit -StrokeDelay 200 }; Key = 'StrokeDelay'; Value = 200 }
        @{ Type = 'Xavitech'; Set = { Set-XavitechPump unit -MaxCurrent 90 }; Key = 'MaxCurrent'; Value = 90 }
    ) {
        $simulator = Start-FluidSimulator $Type -VirtualTime
        $null = Connect-FluidDevice -Type $Type -Port $simulator.Port -Name unit
        $rig = Join-Path $TestDrive "$Key.psd1"
        & $Set
        Export-FluidRig $rig
        Invoke-PowerCut $simulator
        $told = Export-FluidRig $rig 3>&1
        (Import-PowerShellDataFile $rig).Devices.unit.Settings[$Key] | Should -Be $Value
        "$told" | Should -BeLike "*$Value*"
    }
}

Describe 'Interlocks and raw changes' {
    BeforeEach {
        $rig = Join-Path $TestDrive locked.psd1
        Set-Content $rig @'
@{
    Version = 1
    Devices = @{
        valve  = @{ Type = 'Mvp'; Port = 'COM5' }
        inlets = @{ Type = 'ValveHub'; Port = 'COM4' }
        pump   = @{ Type = 'Xavitech'; Port = 'COM7' }
        pool   = @{ Type = 'Ampv'; Port = 'COM6' }
    }
    Interlocks = @(
        @{ While = 'pump Start'; Require = 'inlets On 1', 'valve Position 2' }
        @{ Never = 'inlets On 2', 'inlets On 3' }
        @{ Never = 'pool Mode Closed', 'pump Start' }
    )
}
'@
        $null = Connect-FluidRig $rig -Simulate -VirtualTime
        $hub, $valve, $pool = 'inlets', 'valve', 'pool' |
            ForEach-Object { (Get-FluidSimulator (Get-FluidDevice $_)).Devices[0] }
        Stop-XavitechPump pump
        Initialize-Mvp valve
        Set-MvpPosition valve 2
    }

    AfterEach { Reset-Fluidics }

    It 'refuses <_> while the pump runs' -ForEach @(
        { Set-ValveHubState inlets -Register 0 }
        { Set-ValveHubState inlets -Register 1 }
        { Invoke-MvpCommand valve I3R }
        { Invoke-MvpCommand valve 'I5M100I2R' }
        { Invoke-MvpCommand valve ZR -Broadcast Pair }
        { Write-AmpvRegister pool 0x214 1 -Table Coil }
        { Write-AmpvRegister pool 0x21 0x10 -Confirm:$false }
    ) {
        Set-ValveHubState inlets 1 On
        Start-XavitechPump pump
        $moves = $valve.MoveCount
        Assert-Failure Interlock $_
        Set-FluidSimulator pool -Advance 10s
        "$($hub.OpenValves)", $valve.MoveCount, $valve.Position, $pool.Mode | Should -Be '1', $moves, 2, Filtration
    }

    It 'lets raw changes pass that keep the rules' {
        Set-ValveHubState inlets 1 On
        Start-XavitechPump pump
        Set-ValveHubState inlets -Register 0x8002
        $null = Invoke-MvpCommand valve 'J5I2R'
        Write-AmpvRegister pool 0x24 45
        "$($hub.OpenValves)", $valve.Outputs, $pool.Holding(0x24) | Should -Be '1 15', 5, 45
    }

    It 'judges a register in both bit orders until the order is known' {
        $hub.FirstValveIsTopBit = $false
        6, 0x6000 | ForEach-Object {
            Assert-Failure Interlock { Set-ValveHubState inlets -Register $_ } -Like '*bit order*'
        }
        Set-ValveHubState inlets -Register 2
        Assert-Failure Interlock { Set-ValveHubState inlets -Register 6 }
        Set-ValveHubState inlets -Register 0x6000
        "$($hub.OpenValves)" | Should -Be '14 15'
    }

    It 'refuses a sheet whose command string would break a rule, before its first row' {
        $sheet = Join-Path $TestDrive raw.csv
        $rows = '0s,inlets,On,1', '1s,valve,Position,2', '2s,pump,Start,', '3s,valve,Command,I3R', '5s,pump,Stop,'
        Set-Content $sheet (@('At,Device,Action,Value') + $rows)
        Assert-Failure InvalidFile { Invoke-FluidProtocol $sheet -Confirm:$false } -Like '*Row 5*interlock*'
        $hub.OpenValves | Should -BeNullOrEmpty
    }
}

Describe 'A Waste that is asked for by its coils' {
    BeforeEach {
        $simulator = Start-FluidSimulator Ampv -VirtualTime
        $unit = $simulator.Devices[0]
        $null = Connect-FluidDevice -Type Ampv -Port $simulator.Port -Name pool
        function Set-Coil([int[]] $Coil) {
            $Coil | ForEach-Object { Write-AmpvRegister pool $_ 1 -Table Coil -Confirm:$false }
            Set-FluidSimulator $simulator -Advance 10s
        }
    }

    AfterEach { Reset-Fluidics }

    It 'gets a warning if no watchdog would end it, and ends before the connection does' {
        "$(Set-Coil 0x215, 0x216 3>&1)" | Should -BeLike '*No watchdog*'
        $unit.Mode, $unit.Holding(0x10) | Should -Be Waste, 0
        Disconnect-FluidDevice pool
        $unit.Mode | Should -Be Filtration
    }

    It 'is left to a watchdog that the user has set' {
        Write-AmpvRegister pool 0x10 60, 1
        Set-Coil 0x215, 0x216 3>&1 | Should -BeNullOrEmpty
        Set-FluidSimulator $simulator -Advance 90s
        $unit.Mode, $unit.WatchdogCount | Should -Be Filtration, 1
    }

    It 'does not make a disconnect open a valve that was closed afterwards' {
        Set-Coil 0x215, 0x216 3> $null
        Set-Coil 0x210
        Write-AmpvRegister pool 0x214 1 -Table Coil
        Set-FluidSimulator $simulator -Advance 2s
        Disconnect-FluidDevice pool
        Set-FluidSimulator $simulator -Advance 30s
        $unit.Mode | Should -Be Closed
    }
}

Describe 'Advice about a Control Center' {
    BeforeEach {
        $simulator = Start-FluidSimulator ControlCenter -VirtualTime
        $null = Connect-FluidDevice -Type ControlCenter -Port $simulator.Port -Name center
    }

    AfterEach { Reset-Fluidics }

    It 'points to the module that is silent: <_>' -ForEach @(
        { Get-ValveHubState hub }
        { Get-ControlCenterModule center }
    ) {
        $null = Connect-FluidDevice -Type ValveHub -Via center -SerialNumber V00001 -Name hub
        'V00001', 'X00008' | ForEach-Object { $simulator.Devices[0].GetModule($_).IsSilent = $true }
        Assert-Failure NoReply $_ -Like '*cable of module ?0000?*'
    }

    It 'does not offer valve 0 to a step' {
        $step = { New-SequencerStep -SerialNumber V00001 -Command VALVE -Argument 17, 1 }
        Assert-Failure InvalidArgument $step -Like '*1 to 16*'
    }
}
