Describe 'The guide that gives new AMPVs their addresses' {
    BeforeAll {
        $guide = Get-Content -LiteralPath (Get-RepositoryPath docs/guides/ampv-addresses.md) -Raw
        foreach ($fence in [regex]::Matches($guide, '(?ms)^```\w+ (\S+)\r?\n(.*?)^```')) {
            Set-Content -LiteralPath (Join-Path $TestDrive $fence.Groups[1].Value) $fence.Groups[2].Value
        }

        # The lines that the guide has the user type, on the simulator's port.
        function Invoke-Guide {
            [regex]::Matches($guide, '(?m)^PS> (.*)') | ForEach-Object { & ([scriptblock]::Create($_.Groups[1].Value.Replace('COM6', $simulator.Port))) }
        }
    }

    BeforeEach {
        Push-Location $TestDrive

        # The line starts with one valve that was installed earlier.
        $simulator = Start-FluidSimulator Ampv -Address 20 -VirtualTime
        $moment = 'AfterReply'
        Mock Read-Host { $simulator.AddDevice().ChangeTakesHold = $moment } -ParameterFilter { $Prompt -like 'Plug in *' }
        Mock Read-Host { $simulator.PowerCycle() } -ParameterFilter { $Prompt -like 'Power *' }
    }

    AfterEach {
        Pop-Location
        Reset-Fluidics
    }

    It 'takes three valves to their addresses when a change takes hold <_>' -ForEach 'AfterReply', 'BeforeReply', 'AfterDelay', 'AfterPowerCycle' {
        $moment, $WarningPreference = $_, 'SilentlyContinue'
        (Invoke-Guide).Device | Should -Be 'main-pool', 'kids-pool', 'spa'
        $new = $simulator.Devices | Select-Object -Skip 1
        $new | ForEach-Object Address | Should -Be 12, 13, 14
        $new | ForEach-Object { $_.Holding(0x24) } | Should -Be 180, 120, 90
        (Import-Csv installed.csv).SerialNumber | Should -Be $new.SerialNumber
    }

    It 'asks only for the missing valves when it is run again, though replies are lost' {
        $null = $simulator.AddDevice(12)
        Set-FluidSimulator $simulator -Fault LostReply -FaultMatch '0B 10 00 00'
        Invoke-Guide | Should -HaveCount 3
        Should -Invoke Read-Host -Times 2 -Exactly -ParameterFilter { $Prompt -like 'Plug in *' }
    }

    It 'refuses an inventory that gives address <_> before it touches the line' -ForEach 11, 12 {
        'Name,Address', 'a,12', "b,$_" | Set-Content bad.csv
        { ./Set-ValveAddress.ps1 -Port $simulator.Port -Inventory bad.csv } | Should -Throw '*address of its own*'
        $simulator.RequestCount | Should -Be 0
    }
}
