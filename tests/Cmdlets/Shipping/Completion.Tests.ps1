Describe 'Tab completion' {
    BeforeAll {
        function Get-Completion([string] $Line) { (TabExpansion2 $Line $Line.Length).CompletionMatches.CompletionText }
        Connect-FluidRig "$PSScriptRoot/Samples/rig.psd1", "$PSScriptRoot/Samples/plumbed.psd1" -Simulate | Out-Null
    }

    AfterAll { Reset-Fluidics }

    It 'offers devices for every -Device' {
        $names = (Get-FluidDevice).Name
        Get-Command -Module Fluidics -ParameterName Device |
            Where-Object { -not (Get-Completion "$_ -Device " | Where-Object { $_ -in $names }) } |
            Should -BeNullOrEmpty
    }

    It 'offers <Expected> after "<Line>"' -ForEach @(
        @{ Line = 'Get-AmpvStatus '; Expected = 'pool' }
        @{ Line = 'Stop-FluidDevice hub, pu'; Expected = 'pump' }
        @{ Line = 'Connect-FluidDevice -Via '; Expected = 'center' }
        @{ Line = 'Set-ValveHubState hub -Valve Sample, Sh'; Expected = 'Sheath' }
        @{ Line = 'Set-MvpPosition selector 7'; Expected = "'70% EtOH'" }
        @{ Line = "Set-MvpPosition selector '70% E"; Expected = "'70% EtOH'" }
        @{ Line = 'Set-AmpvMode pool Ba'; Expected = 'Backwash' }
        @{ Line = 'Set-FluidRoute '; Expected = 'Dye', 'PBS' }
        @{ Line = 'Get-FluidRoute PBS, D'; Expected = 'Dye' }
        @{ Line = 'Invoke-FluidDose p'; Expected = 'PBS' }
        @{ Line = 'New-FluidStep p'; Expected = 'PBS', 'pool', 'pump' }
        @{ Line = 'New-FluidStep ca'; Expected = 'camera' }
        @{ Line = 'New-FluidStep PBS '; Expected = 'Dose', 'Select' }
        @{ Line = 'New-FluidStep camera '; Expected = 'Signal', 'WaitFor' }
        @{ Line = 'New-FluidStep pool '; Expected = 'Mode', 'WaitFor' }
        @{ Line = 'New-FluidStep -Action Pro'; Expected = 'Prompt' }
        @{ Line = 'Invoke-FluidProtocol -InDoubt F'; Expected = 'Finish' }
    ) {
        Get-Completion $Line | Sort-Object | Should -Be $Expected
    }

    It 'offers the port of a simulator' {
        Get-Completion 'Find-FluidDevice -Port sim' | Should -Contain (Get-FluidDevice pool).Port
    }

    It 'offers the modules that a Control Center has listed' {
        $controller = Get-ControlCenterModule center | Where-Object ModuleType -EQ PressureController
        Get-Completion 'Set-ControlCenterPressure center -SerialNumber ' | Should -Be $controller.SerialNumber
    }

    It 'writes the name <_> so that it reads back the same' -ForEach 'left hub', "Ann's", '$hub', 'a;b', '#1', '1e3', '10kb', '007', '-x', 'a,b', '(a)', 'a`b', 'hub[1]' {
        $name = $_
        $device = Connect-FluidDevice ValveHub -Simulate -Name $name
        try {
            $typed = (TabExpansion2 'Get-ValveHubStatus ').CompletionMatches | Where-Object ListItemText -EQ $name
            (& ([scriptblock]::Create("Get-ValveHubStatus $($typed.CompletionText)"))).Device | Should -BeExactly $name
        }
        finally { Disconnect-FluidDevice $device }
    }

    It 'sends nothing, for any parameter of any cmdlet' {
        $before = (Get-FluidSimulator).RequestCount
        $lines = foreach ($command in Get-Command -Module Fluidics) {
            $command.Parameters.Values | Where-Object { $_.Attributes.TypeId -contains [ArgumentCompleter] } | ForEach-Object { "$command -$($_.Name) " }
        }
        $lines | ForEach-Object { $null = Get-Completion $_ }

        $lines | Should -Contain 'Set-ControlCenterPressure -SerialNumber '
        (Get-FluidSimulator).RequestCount | Should -Be $before
    }
}
