Describe 'Inventories' {
    BeforeAll {
        function Save-Inventory([string[]] $Line, [string] $Encoding = 'utf8') {
            $path = Join-Path $TestDrive "$([guid]::NewGuid()).csv"
            Set-Content -LiteralPath $path -Value $Line -Encoding $Encoding
            $path
        }
    }

    BeforeEach { $null = Start-FluidSimulator -Type Ampv -Address 11, 12 -BaudRate 19200 -Name pools -VirtualTime }

    AfterEach { Reset-Fluidics }

    It 'reaches the unit that <Header> names, from a file and piped' -ForEach @(
        @{ Header = 'Name,Type,Port,Baud,Slave ID'; Row = 'spa,Ampv,sim://pools,19200,12' }
        @{
            Header = 'Device,Model,COM port,Baud rate,Modbus address'
            Row = 'spa,Fluidra AMPV,sim://pools,"19,200",12.0'
        }
        @{ Header = 'Name,Type,Port,Baudrate (bit/s),RTU address'; Row = 'spa,Ampv,sim://pools,19200,12' }
        @{ Header = 'Name,Type,Port,Bits per second,Slave No.,No'; Row = 'spa,Ampv,sim://pools,19200,12,1' }
        @{ Header = 'device_name,device_type,serial_port,baud_rate,unit_id'; Row = 'spa,ampv,sim://pools,19200.0,0x0C' }
        @{
            Header = 'Name,Type,Model,Port,Baud,Address,NetID,Slave ID'
            Row = 'spa,Ampv,6-way,sim://pools,1.92E+04,,,1.2E+01'
        }
    ) {
        $path = Save-Inventory $Header, $Row
        foreach ($connect in { Import-Csv $path | Connect-FluidDevice }, { Connect-FluidDevice -Path $path }) {
            $device = & $connect 3>&1
            "$($device.Name) $($device.Address) $($device.BaudRate)" | Should -Be 'spa 12 19200'
            Disconnect-FluidDevice spa
        }
    }

    It 'reads a file with <Case>' -ForEach @(
        @{
            Case = 'a sep line'
            Lines = 'sep=;', 'Name;Type;Port;Baud;Address;Timeout', 'spa;Ampv;sim://pools;19.200;12,0;1,5 s'
        }
        @{
            Case = 'a title'
            Lines = 'Pump room, by port', '', "Name`tType`tPort`tBaud`tAddress`tTimeout (ms)",
                "spa`tAmpv`tsim://pools`t19200`t12`t1500"
        }
        @{
            Case = 'rows left out'
            Lines = 'Name,Type,Port,Baud,Address,Enabled', '# a, b, c, d, e, f, g', '#old,Ampv,COM0',
                'pool,Ampv,nowhere,,,no', ',,,', 'spa,Ampv,sim://pools,19200,12,yes'
        }
        @{
            Case = 'a second header'
            Lines = 'Name,Type,Port', 'Address,Baud,Port,Type,Name', '12,19200,sim://pools,Ampv,spa'
        }
    ) {
        $device = Connect-FluidDevice -LiteralPath (Save-Inventory $Lines unicode) 3>&1
        "$($device.Name) $($device.Address) $($device.BaudRate)" | Should -Be 'spa 12 19200'
    }

    It 'takes the type <Written> in an inventory and in a rig' -ForEach @(
        @{ Written = 'Valve Hub'; Type = 'ValveHub' }, @{ Written = 'Elveflow control centre'; Type = 'ControlCenter' }
        @{ Written = 'MVP/4'; Type = 'Mvp' }, @{ Written = 'Xavitech pump'; Type = 'Xavitech' }
        @{ Written = 'AMPV valve'; Type = 'Ampv' }
    ) {
        ([pscustomobject]@{ Type = $Written } | Connect-FluidDevice -Simulate -VirtualTime).Type | Should -Be $Type
        $entry = "@{ Type = '$Written'; Port = 'COM4' }"
        Set-Content "$TestDrive/rig.psd1" "@{ Version = 1; Devices = @{ unit = $entry } }"
        (Connect-FluidRig "$TestDrive/rig.psd1" -Simulate -VirtualTime).Type | Should -Be $Type
    }

    It 'connects nothing from a file with <Case>' -ForEach @(
        @{
            Case = 'bad cells'
            Row = 'a,Ampv,sim://pools,19200,300', 'b,Pump,COM0'
            Like = '*2 problems*Row 3 (a)*300*Row 4 (b)*Pump*'
        }
        @{ Case = 'two addresses'; Row = 'a,Ampv,sim://pools,19200,12,13'; Like = "*'Slave ID' and 'Unit ID'*" }
        @{ Case = 'a bad name'; Row = 'a*,Ampv,sim://pools,19200,11'; Like = '*Row 3*cannot name a device*' }
        @{ Case = 'no port'; Row = 'a,Ampv'; Like = '*Row 3 (a)*no Port*' }
        @{ Case = 'a cell too many'; Row = 'a,Ampv,sim://pools,19,200,12,12'; Like = '*row 3*more cells*' }
        @{ Case = 'ditto marks'; Row = 'a,Ampv,"', 'b,Ampv,"'; Like = '*row 3*not closed*' }
    ) {
        $path = Save-Inventory (@('Name,Type,Port,Baud,Slave ID,Unit ID', 'spa,Ampv,sim://pools,19200,12') + $Row)
        Assert-Failure InvalidFile { Connect-FluidDevice -Path $path -ErrorAction Continue } -Like $Like
        Get-FluidDevice | Should -BeNullOrEmpty
    }

    It 'warns of <Case>' -ForEach @(
        @{
            Case = 'a column that may be the address'
            Lines = 'Type,Port,Baud,ID', 'Ampv,sim://pools,19200,12'
            Like = "*'ID' is passed over*Address*"
        }
        @{
            Case = 'a number of a unit'
            Lines = 'Type,Port,Baud,Unit No', 'Ampv,sim://pools,19200,12'
            Like = '*Address*'
        }
        @{ Case = 'a frame'; Lines = 'Type,Port,Baud,Framing', 'Ampv,sim://pools,19200,8N2'; Like = '*Parity*' }
        @{ Case = 'a no'; Lines = 'Type,Port,Baud,Active', 'Ampv,sim://pools,19200,no'; Like = '*Enabled*' }
        @{
            Case = 'a device above the header'
            Lines = 'Mvp,COM0', 'Type,Port,Baud', 'Ampv,sim://pools,19200'
            Like = '*row 1*above the header*'
        }
        @{
            Case = 'an unclear Enabled'
            Lines = 'Type,Port,Baud,Enabled', 'Ampv,sim://pools,19200,later'
            Like = '*neither yes nor no*'
        }
    ) {
        Connect-FluidDevice -Path (Save-Inventory $Lines) -WarningVariable warned 3>$null | Should -HaveCount 1
        "$warned" | Should -BeLike $Like
    }

    It 'takes units from the row under the header, and leaves out totals' {
        $path = Save-Inventory @(
            'Name,Type,Port,Baud,Address,Timeout', ',,,bps,-,[ms]', 'spa,Ampv,sim://pools,19200,12,1500'
            'Total,,,19200,12,1500'
        )
        $same = Connect-FluidDevice Ampv sim://pools -Name spa -BaudRate 19200 -Address 12 -Timeout 1500ms
        foreach ($connect in { Connect-FluidDevice -Path $path }, { Import-Csv $path | Connect-FluidDevice }) {
            $said = & $connect 3>&1
            $said | Where-Object { $_ -is [Fluidics.FluidDevice] } | Should -Be $same
            "$said" | Should -BeLike '*taken for the units*(Total)*taken for totals*'
        }
    }

    It 'connects no row under a doubtful unit' {
        $path = Save-Inventory 'Type,Port,Baud,Timeout (s)', ',,,ms', 'Ampv,sim://pools,19200,2'
        Assert-Failure InvalidFile { Connect-FluidDevice -Path $path } -Like "*row 2*'ms'*heading*"
        Assert-Failure InvalidArgument { Import-Csv $path | Connect-FluidDevice } -Like "*'ms'*heading*"
        Get-FluidDevice | Should -BeNullOrEmpty
    }

    It 'connects a device that is named <_>' -ForEach 'Total', 'Unit', '-' {
        $path = Save-Inventory 'Name,Address', "$_,"
        (Connect-FluidDevice Ampv sim://pools -BaudRate 19200 -Path $path 3>&1).Name | Should -Be $_
    }

    It 'splits the one column that Import-Csv makes of <Case>' -ForEach @(
        @{ Case = 'semicolons'; Lines = 'Name;Type;Port;Baud;Address', 'spa;Ampv;sim://pools;19.200;12', ';;;;', '# x' }
        @{ Case = 'tabs'; Lines = "Name`tType`tPort`tAddress`tBaud", "spa`tAmpv`tsim://pools`t12`t19200" }
        @{ Case = 'quotes'; Lines = '"Name";"Type";"Port";"Baud";"Addr"', '"spa";"Ampv";"sim://pools";"19200";"12"' }
    ) {
        $device = Import-Csv (Save-Inventory $Lines) | Connect-FluidDevice -WarningVariable warned 3>$null
        "$($device.Name) $($device.Address) $($device.BaudRate)" | Should -Be 'spa 12 19200'
        "$warned" | Should -BeLike '*one column*-Path*'
    }

    It 'warns of letters that Import-Csv has lost, and reads them from the file' {
        $path = Join-Path $TestDrive 'ansi.csv'
        [IO.File]::WriteAllText($path, "Name`nb$([char]0xE9)b$([char]0xE9)", [Text.Encoding]::GetEncoding('iso-8859-1'))
        $null = Import-Csv $path | Connect-FluidDevice Ampv -Simulate -VirtualTime -WarningVariable warned 3>$null
        "$warned" | Should -BeLike '*letters*-Path*'
        (Connect-FluidDevice Ampv -Simulate -VirtualTime -Path $path).Name | Should -Be "b$([char]0xE9)b$([char]0xE9)"
    }

    It 'refuses a row that Import-Csv may have cut: <Row>' -ForEach @(
        @{ Header = 'Type;Port;Baud;Room;Address'; Row = 'Ampv;sim://pools;19200;Cellar, north;12' }
        @{ Header = 'Type;Port;Baud;Timeout (s)'; Row = 'Ampv;sim://pools;19200;1,5' }
        @{ Header = 'Type;Port;Baud;Name'; Row = 'Ampv;sim://pools;19200;Spa, north' }
        @{ Header = 'Type;Port;Baud'; Row = 'Ampv;sim://pools;19,200' }
        @{ Header = 'sep=;'; Row = 'Type;Port;Baud', 'Ampv;sim://pools;19200' }
    ) {
        $path = Save-Inventory (@($Header) + $Row)
        Assert-Failure InvalidArgument { Import-Csv $path | Connect-FluidDevice 3>$null } -Like '*-Path*'
        Get-FluidDevice | Should -BeNullOrEmpty
    }

    It 'refuses piped rows whose header was taken from a title' {
        $path = Save-Inventory 'Pump room', 'Address', '12'
        $row = Import-Csv $path | Select-Object -Last 1
        Assert-Failure InvalidArgument { $row | Connect-FluidDevice Ampv sim://pools -BaudRate 19200 } -Like '*-Path*'
        (Connect-FluidDevice Ampv sim://pools -BaudRate 19200 -Path $path).Address | Should -Be 12
    }

    It 'connects a module after its Control Center, and puts a trace beside the file' {
        $path = Save-Inventory 'Name,Type,Via,S/N,Trace path', 'hub,,center,48H777,',
            'center,Control Center,,,center.jsonl'
        (Connect-FluidDevice -Path $path -Simulate -VirtualTime).Name | Should -Be center, hub
        "$TestDrive/center.jsonl" | Should -Exist
    }

    It 'goes on after a device that does not answer' {
        $path = Save-Inventory 'Name,Type,Port,Baud,Address', 'gone,Ampv,sim://pools,19200,13',
            'spa,Ampv,sim://pools,19200,12'
        (Connect-FluidDevice -Path $path -ErrorVariable failed -ErrorAction SilentlyContinue).Name | Should -Be spa
        $failed[0].FullyQualifiedErrorId | Should -BeLike 'NoReply,*'
    }
}
