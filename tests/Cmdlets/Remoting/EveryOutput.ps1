# Gives at least one object of every type that a cmdlet outputs, with lists that are not empty.
function Get-EveryOutput([string] $Folder) {
    $names = [ordered]@{ ValveHub = 'hub'; ControlCenter = 'center'; Mvp = 'selector'; Ampv = 'pool'; Xavitech = 'pump' }
    foreach ($type in $names.Keys) { Connect-FluidDevice -Type $type -Name $names[$type] -Simulate -VirtualTime }
    Set-ValveHubState hub -Valve 1, 4 -State On -PassThru
    Get-ValveHubStatus hub
    Invoke-ElveflowCommand hub -Command VALVE -Argument 4

    Set-ControlCenterPressure center -Millibar 120.5 -PassThru
    Get-ControlCenterModule center
    $steps = (New-SequencerStep -Valve 1, 4), (New-SequencerStep -Wait 1.5s), (New-SequencerStep -SerialNumber A00544 -Command PRESS -Argument 1)
    $steps
    $steps | Measure-SequencerProgram
    New-SequencerStep -Goto nowhere -Count 1 | Test-SequencerProgram
    $steps | Set-SequencerProgram center -PassThru -WarningAction SilentlyContinue | Start-Sequencer -PassThru | Wait-Sequencer -WarningAction SilentlyContinue
    Get-SequencerProgram center
    Get-SequencerError center

    Initialize-Mvp selector
    Invoke-MvpCommand selector '?24000'
    Test-MvpCommand 'h26009R'
    Get-MvpSwitchSetting | Select-Object -First 2
    Get-MvpChemicalCompatibility | Select-Object -First 2

    (Get-FluidSimulator pool).Devices[0].RaiseAlarm('TooManyBackwashes')
    Get-AmpvAlarm pool | Select-Object -First 2
    Get-AmpvConfiguration pool
    Get-AmpvCounter pool
    Get-AmpvPump pool
    Read-AmpvRegister pool -Table Holding -Register 0x24
    Set-AmpvAddress pool -NewAddress 12 -Confirm:$false -PassThru

    Send-XavitechFrame pump -Memory Ram -Offset 570 -Count 2
    Send-XavitechFrame pump -Memory Ram -Offset 570 -Count 1

    $statuses = Get-FluidStatus @($names.Values)
    $statuses
    $statuses.Detail
    Get-FluidTrace pool -Last 2
    Test-FluidDevice hub | Select-Object -First 2
    Watch-FluidDevice center, pool -Count 1
    Find-FluidDevice -Port (Start-FluidSimulator -Type ValveHub -VirtualTime).Port -Type ValveHub

    Set-Content "$Folder/every.csv" 'At,Device,Action,Value', '1.5s,hub,On,2', ',hub,On,17'
    $rows = Import-FluidProtocol "$Folder/every.csv"
    $rows
    $rows | Test-FluidProtocol 6>$null
    $rows | Test-FluidProtocol -Summary
    $rows[0] | Invoke-FluidProtocol
    $rows[0], @{ At = '1h'; Device = $rows[0].Device; Action = $rows[0].Action; Value = $rows[0].Value } | Invoke-FluidProtocol -RealTime |
        ForEach-Object { Get-FluidRun "$PID-*" } | Select-Object -First 1

    Set-Content "$Folder/every.psd1" "@{ Version = 1; Devices = @{ pump = @{ Type = 'Xavitech'; Port = 'COM7'; Settings = @{ MaxCurrent = 180 } } } }"
    Test-FluidRig "$Folder/every.psd1" -Simulate
    Get-FluidSimulator pool

    $plumbing = "Routes = @{ PBS = 'inlets On 1', 'inlets Off 2' }; Feeds = @{ main = @{ Start = 'inlets On 3'; Stop = 'inlets Off 3'; Flow = '1 mL/min' } }"
    Set-Content "$Folder/plumbed.psd1" "@{ Version = 1; Devices = @{ inlets = @{ Type = 'ValveHub'; Port = 'COM14' } }; $plumbing }"
    $null = Connect-FluidRig "$Folder/plumbed.psd1" -Simulate -VirtualTime
    Invoke-FluidDose PBS 12.5uL -PassThru
    Get-FluidRoute
    $summary = New-FluidStep PBS Dose 12.5uL | Test-FluidProtocol -Summary
    $summary
    $summary.Totals

    # A test machine may have no serial port to list.
    [Fluidics.Discovery.FluidPort].GetConstructors('Instance, NonPublic')[0].Invoke(@('COM4'))
}

# Every value inside an object as 'path=text', the same for a live object and for one that has crossed whole.
function Get-Fact([object] $Value, [string] $Path) {
    if ($Value -is [datetime]) { return "$Path=$($Value.Ticks)" }
    if ($null -eq $Value -or $Value -is [string] -or $Value -is [ValueType]) { return "$Path=$Value" }
    if ($Value -is [Collections.IList]) {
        for ($i = 0; $i -lt $Value.Count; $i++) { Get-Fact $Value[$i] "$Path[$i]" }
        return
    }
    if ($Value.PSTypeNames -like '*.SimulatedDevice') { return "$Path=$($Value.Address) $($Value.SerialNumber)" }
    foreach ($property in $Value.PSObject.Properties) {
        if ($property.Name -notin 'PSComputerName', 'RunspaceId', 'PSShowComputerName') { Get-Fact $property.Value "$Path.$($property.Name)" }
    }
}

function Get-Description([object] $Value) {
    [pscustomobject]@{ Facts = (Get-Fact $Value) -join "`n"; View = ($Value | Out-String -Width 200).Trim() }
}
