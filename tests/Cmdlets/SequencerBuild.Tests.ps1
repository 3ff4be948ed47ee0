Describe 'A program from a -Build block' {
    BeforeEach {
        $center = Connect-FluidDevice -Type ControlCenter -Simulate -VirtualTime -Name center
        $unit = (Get-FluidSimulator $center).Devices[0]
    }

    AfterEach { Reset-Fluidics }

    It "uploads what the block writes, which sees the caller's variables" {
        $pause = '2s'
        3 | ForEach-Object {
            Set-SequencerProgram center -Build { New-SequencerStep -Valve $_; New-SequencerStep -Wait $pause }
        }
        (Get-SentText center) -like '<S_A_*' | Should -BeExactly '<S_A_V!:2', '<S_A_W!:2000'
    }

    It 'uploads nothing after <_>' -ForEach @(
        'New-SequencerStep -Wiat 1s'
        'New-SequencerStep -Wait 500'
        'New-SequencerStep -Channel 1 -State Go'
        'New-SequencerStap -Wait 1s'
        'Get-Item ./missing'
        '$null = Get-Item ./missing -ErrorAction Continue'
        '$null = 1 / 0'
        'throw "no"'
        'break'
        'continue'
    ) {
        $block = [scriptblock]::Create("New-SequencerStep -Valve 1; $_; New-SequencerStep -Valve None")
        Assert-Failure InvalidArgument { Set-SequencerProgram center -Build $block } -Like '*-Build block*' -Device $center
    }

    It 'sees an error that the preference of the script would hide, in a closure too' {
        $result = Receive-Runspace (Start-Runspace {
                $global:ErrorActionPreference = 'SilentlyContinue'
                $block = { New-SequencerStep -Valve 1; Get-Item ./missing }
                Set-SequencerProgram center -Build $block -ErrorAction Continue
                Set-SequencerProgram center -Build $block.GetNewClosure() -ErrorAction Continue
            })
        $result.Errors.Exception.Message -like '*-Build block failed*' | Should -HaveCount 2
        $unit.Channels[0].AppendCount | Should -Be 0
    }

    It 'goes on past an error that the block itself deals with' {
        Set-SequencerProgram center -Build {
            try { Get-Item ./missing } catch { New-SequencerStep -Wait 1s }
            Get-Item ./missing -ErrorAction Ignore
        }
        $unit.Channels[0].StepCount | Should -Be 1
    }

    It 'is not needed to catch <_>, which spoils a plain list too' -ForEach '-Wiat 1s', '1s', '-Wait 1s -Valve 1', '-Goto top', '-Valve 1 4',
    '-SerialNumber $null -Command PRESS -Argument 1', '-If 48V200 -Index 1 -Operator LessThan -Then 0' {
        $steps = & ([scriptblock]::Create("New-SequencerStep -Valve 1; New-SequencerStep -ErrorAction Ignore $_; New-SequencerStep -Valve None"))
        Assert-Failure InvalidArgument { $steps | Set-SequencerProgram center } -Like 'Step 1 *' -Device $center
    }

    It 'refuses steps from two sources' {
        Assert-Failure InvalidArgument { New-SequencerStep -Wait 1s | Set-SequencerProgram -Build { New-SequencerStep -Wait 2s } } -Device $center
    }
}
