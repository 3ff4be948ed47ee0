Describe 'Connections' {
    AfterEach { Reset-Fluidics }

    It 'connects a simulated <_> by reading only, and shows its status' -ForEach 'ValveHub', 'ControlCenter', 'Mvp', 'Ampv', 'Xavitech' {
        $simulator = Start-FluidSimulator $_ -VirtualTime
        $device = Connect-FluidDevice -Type $_ -Port $simulator.Port -ReadOnly
        $device.Type, $device.State, $device.Name | Should -Be $_, Connected, "$($_)1"
        $status = $device | Get-FluidStatus
        $status.Device, $status.Type | Should -Be $device.Name, $_
        $status.Detail.Device | Should -Be $device.Name
        Assert-Failure ReadOnly { Stop-FluidDevice $device } -Device $device
    }

    It 'reaches a simulated <_> on loopback TCP' -ForEach 'ValveHub', 'ControlCenter', 'Mvp', 'Ampv', 'Xavitech' {
        $simulator = Start-FluidSimulator $_ -Transport Tcp
        $simulator.Port | Should -BeLike 'tcp://127.0.0.1:*'
        ($simulator | Connect-FluidDevice | Get-FluidStatus).Type | Should -Be $_
    }

    It 'gives unique default names, even for equal serial numbers' {
        $hubs = 1..3 | ForEach-Object { Connect-FluidDevice ValveHub -Simulate }
        $hubs.Name | Should -Be ValveHub1, ValveHub2, ValveHub3
        $hubs.SerialNumber | Select-Object -Unique | Should -HaveCount 1
    }

    It 'gives default names out again once their devices are gone' {
        $hubs = 1..3 | ForEach-Object { Connect-FluidDevice ValveHub -Simulate }
        $hubs[1].Dispose()
        Disconnect-FluidDevice ValveHub3
        Assert-Failure DeviceNotFound { Get-FluidStatus ValveHub3 }
        $null = 1..2 | ForEach-Object { Connect-FluidDevice ValveHub -Simulate }
        (Get-FluidDevice).Name | Should -Be ValveHub1, ValveHub2, ValveHub3
    }

    It 'lets a script run twice, but not give one name to two connections' {
        $first = Connect-FluidDevice ValveHub sim://bench -Name hub
        [object]::ReferenceEquals($first, (Connect-FluidDevice ValveHub sim://bench -Name hub)) | Should -BeTrue
        Assert-Failure InvalidArgument { Connect-FluidDevice ValveHub sim://bench -Name hub -ReadOnly } -Like '*taken*'
        Assert-Failure InvalidArgument { Connect-FluidDevice Mvp sim://other -Name HUB }
        Get-FluidDevice | Should -HaveCount 1
    }

    It 'keeps a sim:// unit between connections, and ends a -Simulate one with its device' {
        Connect-FluidDevice ValveHub sim://bench | Set-ValveHubState -Valve 3 -State On
        Connect-FluidDevice Mvp COM5 -Simulate
        Get-FluidDevice | Disconnect-FluidDevice
        (Get-FluidSimulator).Name | Should -Be bench
        (Connect-FluidDevice ValveHub sim://bench | Get-ValveHubStatus).OpenValves | Should -Be 3
    }

    It 'reads a CSV inventory cell by cell' {
        $devices = @'
Name,Type,Port, Address ,Parity,StopBits,Timeout,Via,SerialNumber,ReadOnly
a,Mvp,sim://chain,E,,,,,,
b,mvp,sim://chain,,,1,1.5s,,,False
pool,Ampv,sim://pool,12,none,Two,,,,yes
center,ControlCenter,sim://center,,,,,,,
'@ | ConvertFrom-Csv | Connect-FluidDevice
        $devices.Name | Should -Be a, b, pool, center
        $devices[0..2] | ForEach-Object Address | Should -Be 14, 0, 12
        $devices[2].Parity, $devices[2].StopBits | Should -Be None, Two
        $devices.ReadOnly | Should -Be $false, $false, $true, $false
    }

    It 'refuses the cell <Column> = <Value>, and goes on with the next row' -ForEach @(
        @{ Column = 'Address'; Value = 'G' }, @{ Column = 'Address'; Value = '1,5' }, @{ Column = 'Address'; Value = '16' }
        @{ Column = 'BaudRate'; Value = '9.6' }, @{ Column = 'Parity'; Value = 'evn' }, @{ Column = 'Parity'; Value = '1' }
        @{ Column = 'StopBits'; Value = '1.5' }, @{ Column = 'Protocol'; Value = 'Modbus' }, @{ Column = 'Timeout'; Value = '500' }
        @{ Column = 'Echo'; Value = 'True' }, @{ Column = 'ReadOnly'; Value = 'maybe' }, @{ Column = 'Type'; Value = 'Valve' }
    ) {
        $bad = @{ Type = 'Mvp'; Port = 'sim://chain'; Name = 'bad' }
        $bad[$Column] = $Value
        $connected = [pscustomobject]$bad, [pscustomobject]@{ Type = 'Mvp'; Port = 'sim://chain'; Name = 'good' } |
            Connect-FluidDevice -ErrorVariable problems -ErrorAction SilentlyContinue
        $connected.Name | Should -Be good
        @($problems | Where-Object FullyQualifiedErrorId -Like 'InvalidArgument*').Exception.Message | Should -BeLike "*$Column*"
    }

    It 'refuses an address or a serial number that is $null, which would mean another unit' {
        Assert-Failure InvalidArgument { Connect-FluidDevice Mvp -Simulate -Address $null }
        Assert-Failure InvalidArgument { Connect-FluidDevice Xavitech -Simulate -SerialNumber $null }
    }

    It 'refuses the column <Column>, whose default would be taken in silence' -ForEach @(
        'Adress', 'Adresse', 'Modbus adress', 'Address (hex)', 'Slave hex' | ForEach-Object { @{ Column = $_; Meant = 'Address' } }
        @{ Column = 'Serial numbr'; Meant = 'SerialNumber' }, @{ Column = 'Read-onyl'; Meant = 'ReadOnly' }, @{ Column = 'Simulat'; Meant = 'Simulate' }
    ) {
        Assert-Failure InvalidArgument { "Name,Type,Port,$Column", 'pool,Ampv,sim://pool,1' | ConvertFrom-Csv | Connect-FluidDevice } -Like "*row 1 (pool)*'$Column'*Name it $Meant,*"
        Get-FluidDevice | Should -BeNullOrEmpty
    }

    It 'passes over other columns and empty rows' {
        $rows = 'Number,Type,Port,NewAddress,IP address,Part number,Room', '1,Ampv,sim://pool,12,10.0.0.1,4711,B2', ',,,,,,' | ConvertFrom-Csv
        ($rows | Connect-FluidDevice -ErrorAction Stop).Address | Should -Be 11
    }

    It 'refuses piped input that it has no use for' {
        Assert-Failure InvalidArgument { 12 | Connect-FluidDevice Ampv sim://pool } -Like "*'12' is no row*"
        Assert-Failure InvalidArgument { '12' | Connect-FluidDevice Ampv sim://pool }
        Assert-Failure InvalidArgument { $null | Connect-FluidDevice Ampv sim://pool }
        Assert-Failure InvalidArgument { 'Name;Address', 'spa, north;12' | ConvertFrom-Csv | Connect-FluidDevice Ampv sim://pool } -Like '*-Delimiter*'
        Get-FluidDevice | Should -BeNullOrEmpty
        ('sim://pool' | Connect-FluidDevice Ampv).Port | Should -Be sim://pool
    }

    It 'stops a piped module at once, and again after its Control Center' {
        $center = Connect-FluidDevice ControlCenter -Simulate -VirtualTime -Name center
        $hub = Connect-FluidDevice -Via center -SerialNumber ($center | Get-ControlCenterModule -ModuleType ValveHub)[0].SerialNumber -Name hub
        Set-ValveHubState hub -Valve 1 -State On
        & {
            'hub'
            Wait-Until { (Get-ValveHubState hub -Valve 1).State -eq 'Off' }
            'center'
        } | Stop-FluidDevice -ErrorAction Stop
        (Get-FluidTrace $hub -Last 1).Time | Should -BeGreaterOrEqual (Get-FluidTrace $center -Last 1).Time
    }

    It 'lets Via win over Port, and disconnects a module with its Control Center' {
        $center = Connect-FluidDevice ControlCenter -Simulate -VirtualTime -Name center
        $serial = ($center | Get-ControlCenterModule | Where-Object ModuleType -EQ ValveHub | Select-Object -First 1).SerialNumber
        $hub = [pscustomobject]@{ Type = 'ValveHub'; Port = 'sim://elsewhere'; Via = 'center'; SerialNumber = $serial } | Connect-FluidDevice
        $hub.Port, $hub.Via | Should -Be $center.Port, center
        Disconnect-FluidDevice center
        $hub.State | Should -Be Closed
        Assert-Failure DeviceNotFound { Get-ValveHubState $hub } -Like '*disconnected*'
    }

    It 'says what is wrong with a port, and changes nothing' {
        Assert-PseudoTerminal
        Assert-Failure PortNotFound { Connect-FluidDevice ValveHub (Join-Path $TestDrive 'ttyUSB0') } -Like '*does not exist*Get-FluidPort*'
        $center = Start-FluidSimulator ControlCenter -Transport Pty
        Assert-Failure WrongDevice { Connect-FluidDevice ValveHub $center.Port -Timeout 20s } -Like "*$($center.Port)*MOTHERCARD*"
        Assert-Failure WrongDevice { Connect-FluidDevice ControlCenter $center.Port -SerialNumber M99999 -Timeout 20s } -Like '*not M99999*'
        Assert-Failure NoReply { Connect-FluidDevice Ampv $center.Port -Timeout 20ms } -Like '*Check the power*'
        Get-FluidDevice | Should -BeNullOrEmpty
        $center.Devices[0].OpenValves | Should -BeNullOrEmpty
    }

    It 'finds a link from the current location' {
        Assert-PseudoTerminal
        Push-Location $TestDrive
        try {
            $simulator = Start-FluidSimulator ValveHub -Transport Pty -LinkPath ./hub
            (Find-FluidDevice ./hub -Type ValveHub -Timeout 20s).Port | Should -Be $simulator.Port
            (Connect-FluidDevice ValveHub ./hub -Timeout 20s).Port | Should -Be $simulator.Port
        }
        finally { Pop-Location }
    }

    It 'shows, streams and imports the trace' {
        $path = Join-Path $TestDrive 'trace[1].jsonl'
        Connect-FluidDevice ValveHub -Simulate -Name hub -TracePath $path | Get-ValveHubState -Valve 4
        $last = Get-FluidTrace hub -Last 2
        $last.Text | Should -Be '<VALVE?:4', '>VALVE?|00|04:00'
        $last[0].Bytes[0] | Should -Be 0x3C
        "$($last[0].Bytes.ToString())" | Should -Be '3C 56 41 4C 56 45 3F 3A 34 0A'
        (Import-FluidTrace -LiteralPath $path).Text | Should -Be (Get-FluidTrace hub).Text
    }

    It 'injects faults, unplugs and plugs in' {
        $hub = Connect-FluidDevice ValveHub -Simulate -VirtualTime -Name hub
        Set-FluidSimulator hub -Fault LostReply -FaultCount 2 -FaultMatch 'VALVE?'
        (Get-ValveHubState hub -Valve 1).State | Should -Be Off
        (Get-FluidSimulator hub).FaultCount | Should -Be 2
        Set-FluidSimulator hub -Unplug
        Assert-Failure ConnectionLost { Get-ValveHubState hub }
        $hub.State | Should -Be Lost
        Set-FluidSimulator hub -PlugIn
        Get-ValveHubState hub | Should -HaveCount 16
        Assert-Failure InvalidArgument { Set-FluidSimulator hub -Option @{ Nonsense = 1 } } -Like '*FirstValveIsTopBit*'
        Assert-Failure InvalidArgument { Set-FluidSimulator hub -Fault Noise -FaultRate 10 }
    }
}
