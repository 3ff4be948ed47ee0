Describe 'A value whose unit PowerShell has taken for a kind of number' {
    BeforeAll {
        $rig = Get-RepositoryPath tests/Cmdlets/Shipping/Samples/plumbed.psd1
        $null = Connect-FluidRig $rig -Simulate -VirtualTime
    }

    BeforeEach { Assert-PowerShell7 }

    AfterAll { Reset-Fluidics }

    It 'is refused in <_>' -ForEach @(
        'New-FluidStep camera Signal $volume'
        'New-FluidStep camera WaitFor $time'
        'New-FluidStep camera Signal 1,5uL'
        'New-FluidStep PBS Select -At $brief'
        'New-FluidStep camera WaitFor 0 -Timeout $time'
        'Invoke-FluidDose PBS $volume'
        '[pscustomobject]@{ Route = "PBS"; Amount = $volume } | Invoke-FluidDose'
        '@{ At = ""; Device = "camera"; Action = "signal"; Value = $volume } | Invoke-FluidProtocol'
        '[pscustomobject]@{ At = $brief; Device = "PBS"; Action = "Select"; Value = "" } | Invoke-FluidProtocol'
    ) {
        $script = [scriptblock]::Create('$volume = 1.5uL; $time = 1.5s; $brief = 0.4s; ' + $_)
        Assert-Failure InvalidArgument $script -Like '*arrived as the number*in quotes*'
    }

    It 'keeps its unit in a piped row, where PowerShell has kept the text' {
        function New-Row($Value) { @{ At = ''; Device = 'camera'; Action = 'Signal'; Value = $Value } }
        (New-Row 500uL | Invoke-FluidProtocol).Value | Should -BeExactly '500uL'
    }

    It 'is not suspected in the number of a valve' {
        $null = @{ At = ''; Device = 'inlets'; Action = 'Only'; Value = [int16] 4 } | Invoke-FluidProtocol
        (Get-FluidSimulator inlets).Devices[0].OpenValves | Should -Be 4
    }
}
