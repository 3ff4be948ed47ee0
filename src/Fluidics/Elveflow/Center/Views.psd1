@{
    'Fluidics.Elveflow.ControlCenterModule'   = 'Device', 'SerialNumber', 'ModuleType', 'Channel', 'Parent'
    'Fluidics.Elveflow.ControlCenterPressure' = 'Device', 'SerialNumber', @{ Property = 'Millibar'; Format = '{0:0.00}'; Align = 'Right' }
    'Fluidics.Elveflow.ControlCenterStatus'   = @{
        List = 'Device',
        @{ Label = 'OpenValves'; Script = '$_.OpenValves -join ", "' },
        @{ Label = 'RunningChannels'; Script = '$_.RunningChannels -join ", "' },
        @{ Label = 'PausedChannels'; Script = '$_.PausedChannels -join ", "' },
        'ErrorCount',
        @{ Label = 'Modules'; Script = '$_.Modules -join ", "' },
        @{ Label = 'Pressures'; Script = '$_.Pressures -join ", "' },
        @{ Label = 'ModuleNotes'; Script = '$_.ModuleNotes -join "; "' }
    }
}
