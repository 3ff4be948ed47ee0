BeforeAll {
    . "$PSScriptRoot/../Rigs/Rig.Support.ps1"

    function Get-Unit([string] $Name) { (Get-FluidSimulator | Where-Object Port -EQ (Get-FluidDevice $Name).Port).Devices[0] }
}

Describe 'The plumbing of a connected rig' {
    BeforeEach {
        $folder = (New-Item -ItemType Directory (Join-Path $TestDrive ([guid]::NewGuid()))).FullName
        $path = Join-Path $folder rig.psd1
        Set-Content $path @'
@{
    Version = 1
    Devices = @{
        valve  = @{ Type = 'Mvp'; Port = 'COM5' }
        inlets = @{ Type = 'ValveHub'; Port = 'COM4'; Valves = @{ Chamber = 1; Acid = 2; Base = 3 } }
        pump   = @{ Type = 'Xavitech'; Port = 'COM7' }
        center = @{ Type = 'ControlCenter'; Port = 'COM3' }
        pool   = @{ Type = 'Ampv'; Port = 'COM6' }
    }
    Feeds = @{ main = @{ Start = 'pump Start'; Stop = 'pump Stop'; Flow = '500 uL/min'
        Speeds = @{ '5 mL/min' = 'pump StrokeDelay 200' } } }
    Routes = @{ PBS = 'valve Position 2', 'inlets Only Chamber'; Drain = 'center On 4', 'inlets Only 9' }
    Signals = @{ microscope = @{ Path = 'sync.txt' } }
    Interlocks = @(
        @{ While = 'pump Start'; Require = 'inlets On Chamber', 'valve Position 2' }
        @{ Never = 'inlets On Acid', 'inlets On Base' }
        @{ While = 'center Pressure 100'; Require = 'center On 1' }
        @{ Never = 'pool Mode Closed', 'pump Start' }
    )
}
'@
        $null = Connect-FluidRig $path -Simulate -VirtualTime
        Stop-XavitechPump pump
        Initialize-Mvp valve
        Set-FluidRoute PBS
    }

    AfterEach { Reset-Fluidics }

    It 'refuses <Command> while the pump runs, and leaves all as it is' -ForEach @(
        @{ Command = { Set-ValveHubState inlets Chamber Off } }
        @{ Command = { Set-ValveHubState inlets Acid On -Exclusive } }
        @{ Command = { Set-ValveHubState inlets Acid, Base On } }
        @{ Command = { Set-MvpPosition valve 3 } }
        @{ Command = { Set-MvpPosition valve -Angle 90 } }
        @{ Command = { Initialize-Mvp valve } }
        @{ Command = { Set-AmpvMode pool -Mode Closed } }
        @{ Command = { Set-ControlCenterPressure center -Millibar 50 } }
        @{ Command = { Set-FluidRoute Drain } }
        @{ Command = { Invoke-FluidDose Drain 1s } }
        @{ Command = { Set-ValveHubState inlets Chamber Off -WhatIf } }
    ) {
        Start-XavitechPump pump
        Set-XavitechPump pump -StrokeDelay 500
        Assert-Failure Interlock $Command '*interlock*'
        "$((Get-Unit inlets).OpenValves)", "$((Get-Unit center).OpenValves)", (Get-Unit valve).Position, "$((Get-Unit pool).Mode)" |
            Should -Be '1', '', 2, 'Filtration'
        (Get-ControlCenterPressure center).Millibar | Should -Be 0
    }

    It 'lets a valve close once the pump has been stopped, whatever speed is set meanwhile' {
        Set-XavitechPump pump -StrokeDelay 500
        Set-ValveHubState inlets Chamber Off
        Assert-Failure Interlock { Start-XavitechPump pump } '*Set inlets On Chamber first*'
        (Get-Unit pump).IsPumping | Should -BeFalse
    }

    It 'stops the pump before <Command>' -ForEach @(
        @{ Command = { Stop-FluidDevice inlets } }
        @{ Command = { Suspend-ValveHub inlets } }
    ) {
        Start-XavitechPump pump
        & $Command
        (Get-Unit pump).IsPumping | Should -BeFalse
        "$((Get-Unit inlets).OpenValves)" | Should -Be ''
    }

    It 'keeps a valve open under pressure, and never refuses to vent' {
        Set-ValveHubState center 1 On
        Set-ControlCenterPressure center -Millibar 50
        Assert-Failure Interlock { Set-ValveHubState center 1 Off }
        Set-ControlCenterPressure center -Millibar 0
        Set-ValveHubState center 1 Off
        "$((Get-Unit center).OpenValves)" | Should -Be ''
    }

    It 'follows the file when it is connected again' {
        (Get-Content $path -Raw).Replace("'inlets On Base'", "'inlets On 4'") | Set-Content $path
        $null = Connect-FluidRig $path -Simulate -VirtualTime
        Set-ValveHubState inlets Acid, Base On
        Assert-Failure Interlock { Set-ValveHubState inlets 4 On }
        (Get-FluidRoute).Name | Should -Be PBS, Drain
    }

    It 'goes into an export to another file, with its signal where it was' {
        $copy = Join-Path $TestDrive "$([guid]::NewGuid()).psd1"
        Export-FluidRig $copy -WarningVariable warnings
        $warnings | Should -BeNullOrEmpty
        $file = Import-PowerShellDataFile $copy
        $file.Feeds.main.Speeds['5 mL/min'] | Should -Be 'pump StrokeDelay 200'
        $file.Routes.PBS | Should -Be 'valve Position 2', 'inlets Only Chamber'
        $file.Interlocks.Count | Should -Be 4
        $file.Signals.microscope.Path | Should -Be (Join-Path $folder sync.txt)
    }

    It 'is not left out of an export in silence' {
        $copy = Join-Path $TestDrive "$([guid]::NewGuid()).psd1"
        Export-FluidRig $copy pump -WarningVariable warnings -WarningAction SilentlyContinue
        $warnings | Should -BeLike '*interlocks*are not copied*'
        (Import-PowerShellDataFile $copy).Keys | Sort-Object | Should -Be Devices, Version
    }
}
