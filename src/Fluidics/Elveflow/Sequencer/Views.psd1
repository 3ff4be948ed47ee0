@{
    'Fluidics.Elveflow.SequencerStep'    = 'Label:14', 'Kind:7', 'Text'
    'Fluidics.Elveflow.SequencerProblem' = 'Severity:8', 'Step:4', 'Code:14',
    @{ Label = 'Message'; Script = '($_.Message -replace ''(.{1,49})(\s+|$)'', "`$1`n").TrimEnd()' }
    'Fluidics.Elveflow.SequencerRunTime' = 'StepCount',
    @{ Label = 'Shortest'; Script = 'if ($null -eq $_.Shortest) { "never ends" } else { "$($_.Shortest)" -replace "0{4}$" }' },
    @{ Label = 'Longest'; Script = 'if ($null -eq $_.Longest) { "no limit" } else { "$($_.Longest)" -replace "0{4}$" }' },
    'IsExact'
    'Fluidics.Elveflow.SequencerStatus'  = 'Device', 'Channel', 'Name:10', 'State:5', 'Step', 'StepCount', 'ErrorCount',
    @{ Label = 'Elapsed'; Width = 14; Script = '"$($_.Elapsed)" -replace "0{4}$"' }
    'Fluidics.Elveflow.SequencerRow'     = @{
        GroupBy = 'Device'
        Columns = 'Channel', 'Step', 'SerialNumber', 'CommandId',
        @{ Label = 'Reals'; Width = 14; Script = '$_.Reals -join " "' },
        @{ Label = 'Integers'; Script = '$_.Integers -join " "' }
    }
    'Fluidics.Elveflow.SequencerError'   = 'Device', 'Channel', 'Index', 'ErrorId', 'Step',
    @{ Label = 'Elapsed'; Width = 14; Script = '"$($_.Elapsed)" -replace "0{4}$"' }, 'DeviceTime'
}
