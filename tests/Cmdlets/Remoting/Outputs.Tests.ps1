Describe 'Every output' {
    BeforeAll {
        . "$PSScriptRoot/EveryOutput.ps1"
        $outputs = Get-EveryOutput $TestDrive
    }

    AfterAll { Reset-Fluidics }

    It 'is in these tests' {
        $declared = (Get-Command -Module Fluidics).OutputType.Type | Where-Object FullName -Like Fluidics.* | Select-Object -Unique
        $declared.Count | Should -BeGreaterThan 30
        $declared | Where-Object { $type = $_; -not $outputs.Where({ $_ -is $type }) } | Should -BeNullOrEmpty -Because 'Get-EveryOutput must give one of each type'
    }

    It 'keeps its values and its view through the serializer that remoting and jobs use' {
        foreach ($output in $outputs) {
            $before = Get-Description $output
            $after = Get-Description ([Management.Automation.PSSerializer]::Deserialize([Management.Automation.PSSerializer]::Serialize($output)))
            $after.Facts | Should -BeExactly $before.Facts -Because $output.GetType()
            $after.View | Should -BeExactly $before.View -Because $output.GetType()
        }
    }

    It 'keeps its values through ConvertTo-Json' {
        Assert-PowerShell7
        foreach ($output in $outputs | Where-Object { $_ -isnot [Fluidics.Simulation.FluidSimulator] }) {
            $copy = $output | ConvertTo-Json -Depth 4 -EnumsAsStrings -WarningAction Stop | ConvertFrom-Json
            # JSON has a duration as an object with its ticks, and ConvertFrom-Json reads a Timestamp as a date.
            $facts = Get-Fact $copy | ForEach-Object { if ($_ -match '^(.*)\.Ticks=(.*)') { "$($Matches[1])=$([timespan][long]$Matches[2])" } else { $_ } }
            Get-Fact $output | Where-Object { $_ -notin $facts -and $_ -notlike '.Timestamp=*' } | Should -BeNullOrEmpty -Because $output.GetType()
        }
    }

    It 'has a readable cell for each property in a CSV file, and its exact time' {
        $lost = foreach ($output in $outputs) {
            $row = $output | ConvertTo-Csv | ConvertFrom-Csv
            foreach ($property in $output.PSObject.Properties | Where-Object { $null -ne $_.Value }) {
                $cell, $value = $row.($property.Name), $property.Value
                $isKept = if ($value -is [datetime]) { ($row.Timestamp -as [datetime]) -eq $value }
                elseif ($value -is [Fluidics.ByteString]) { $cell -ceq ([BitConverter]::ToString($value) -replace '-', ' ') }
                elseif ($value -is [Collections.IList]) { $cell -ceq ($value -join ', ') }
                else { $cell -ceq $value.ToString() }
                if (-not $isKept -or $cell -match '^(Fluidics|System)\.') { "$($output.GetType()).$($property.Name): $cell" }
            }
        }
        $lost | Should -BeNullOrEmpty
    }

    It 'shows bytes as hex in a list too' {
        $outputs | Where-Object { $_ -is [Fluidics.Xavitech.XavitechExchange] } | Format-List | Out-String | Should -Match 'Reply.*FF 00 FF'
        $outputs | Where-Object { $_ -is [Fluidics.Lines.TraceEntry] } | Format-List | Out-String | Should -Match 'Bytes.*0C 0'
    }
}
