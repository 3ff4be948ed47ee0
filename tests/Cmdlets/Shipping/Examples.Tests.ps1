BeforeDiscovery {
    $examples = & "$PSScriptRoot/Support/Get-Fence.ps1" | Where-Object { -not $_.SaveAs } | ForEach-Object { @{ Name = $_.Name } }
}

Describe 'The examples of the docs' {
    BeforeAll {
        $task = Get-RepositoryPath .build/Examples.ps1
        & $task -ResultPath "$TestDrive/results.json" -NoBuild:(-not (Test-Sdk)) | Out-Null
        $results = @{}
        (Get-Content "$TestDrive/results.json" -Raw | ConvertFrom-Json) | ForEach-Object { $results[$_.Name] = $_ }
        $tables = $results.Values.Tables
    }

    It 'runs <Name>' -ForEach $examples {
        $results[$Name] | Should -Not -BeNullOrEmpty
        $results[$Name].Error | Should -BeNullOrEmpty
    }

    It 'show every kind of output that a cmdlet declares' {
        $shown = $tables.Type | Select-Object -Unique | ForEach-Object { [type] $_ }
        (Get-Command -Module Fluidics).OutputType.Type | Select-Object -Unique |
            Where-Object { $declared = $_; $declared.Namespace -like 'Fluidics*' -and -not ($shown | Where-Object { $_.IsAssignableFrom($declared) }) } |
            Should -BeNullOrEmpty
    }

    It 'lose no text and break no heading at 80 columns' {
        # Wrapping moves text about, so only the characters are counted.
        function Measure-Text([string] $Text) { ($Text -replace '[\s-]').Length }
        function Get-Heading([string] $Text) { $Text -replace '(?ms)^-+( +-+)* *$.*|^\w+ *:.*' -replace '\s+', ' ' }
        $cut = $tables | Where-Object Type -NE Fluidics.Simulation.SimulatedDevice |
            Where-Object { $_.Narrow -match '\u2026' -or (Measure-Text $_.Narrow) -ne (Measure-Text $_.Wide) -or (Get-Heading $_.Narrow) -ne (Get-Heading $_.Wide) } |
            Group-Object Type | ForEach-Object { $_.Group[0].Narrow }
        -join $cut | Should -BeNullOrEmpty
    }
}
