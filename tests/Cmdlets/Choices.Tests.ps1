Describe 'A parameter that takes names from a list' {
    AfterEach { Reset-Fluidics }

    It 'is guarded on every cmdlet against PowerShell adding values up' {
        $choices = foreach ($cmdlet in Get-Command -Module Fluidics -CommandType Cmdlet) {
            foreach ($property in $cmdlet.ImplementingType.GetProperties()) {
                $type = $property.PropertyType
                $item = @($type.GetElementType(); [Nullable]::GetUnderlyingType($type); $type) | Where-Object { $_ } | Select-Object -First 1
                if ($item.IsEnum -and -not $item.IsDefined([FlagsAttribute], $false) -and $cmdlet.Parameters.ContainsKey($property.Name)) {
                    $guard = if ($type.IsArray) { 'ChoiceListAttribute' } else { 'ChoiceAttribute' }
                    [pscustomobject]@{ Name = "$cmdlet -$($property.Name)"; IsGuarded = $property.CustomAttributes.AttributeType.Name -contains $guard }
                }
            }
        }
        $choices.Name | Should -Contain 'Set-AmpvMode -Mode'
        ($choices | Where-Object IsGuarded -EQ $false).Name | Should -BeNullOrEmpty
    }

    It 'sends nothing for <Run>' -ForEach @(
        @{ Type = 'ValveHub'; Run = { Set-ValveHubState -Valve 1, 4 -State On, Off } }
        @{ Type = 'ValveHub'; Run = { Get-FluidDevice | Set-ValveHubState -Valve 1 } }
        @{ Type = 'Mvp'; Run = { Set-MvpPosition -Logical Input, Output } }
        @{ Type = 'Ampv'; Run = { Set-AmpvMode -Mode 'Backwash,Rinse' } }
    ) {
        $device = Connect-FluidDevice -Type $Type -Simulate -VirtualTime
        $before = @(Get-SentFrame $device).Count
        (Get-Failure $Run).Exception | Should -BeOfType ([Management.Automation.ParameterBindingException])
        Get-SentFrame $device | Should -HaveCount $before
    }
}
