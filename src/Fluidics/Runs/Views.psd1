@{
    'Fluidics.Runs.ProtocolRow'     = 'Row:5', 'At:10', 'Device:13', 'Action:11', 'Value:14', 'Note:21'
    'Fluidics.Runs.ProtocolProblem' = 'Row:5', 'Column:6', 'Severity:8', 'Message:57'
    'Fluidics.Runs.ProtocolSummary' = @{ List = 'IsValid', 'RowCount', 'ExpectedTime', 'Devices', @{ Label = 'Totals'; Script = '$_.Totals -join [Environment]::NewLine' }, @{ Label = 'Problems'; Script = '$_.Problems -join [Environment]::NewLine' } }
    'Fluidics.Runs.FluidRun'        = @(
        'Id:10', 'ProcessId:9', 'State:9', 'Row:4', 'Pass:4'
        @{ Label = 'TimeLeft'; Width = 9; Align = 'Right'; Script = '$t = $_.TimeLeft; if ($null -ne $t) { "{0}:{1:mm\:ss}" -f ($t.Days * 24 + $t.Hours), $t }' }
        'Devices:14'
        @{ Label = 'Path'; Script = '$_.Path -replace "^.*[\\/]"' }
    )
    'Fluidics.Runs.FluidSample'     = @{ Property = 'Time'; Width = 12; Format = '{0:HH:mm:ss.fff}' }, 'Device:13', 'IsHealthy:9', 'Summary:42'
    'Fluidics.Runs.FluidRoute'      = 'Name:14', 'IsSelected:10', 'Steps'
    'Fluidics.Runs.RouteTotal'      = 'Route:16', 'Liquid:16', 'Doses:8', 'Microliters:12'
    'Fluidics.Runs.ProtocolResult'  = @(
        @{ Label = 'Pass'; Width = 4; Align = 'Right'; Property = 'Pass' }
        @{ Label = 'Row'; Width = 4; Align = 'Right'; Property = 'Row' }
        'Device:10'
        @{ Label = 'Action'; Width = 16; Script = '$_.Action + " " + $_.Value' }
        @{ Label = 'Started'; Width = 12; Align = 'Right'; Script = '$t = $_.Started; "{0}:{1:mm\:ss\.fff}" -f ($t.Days * 24 + $t.Hours), $t' }
        @{ Label = 'Confirmed'; Width = 12; Align = 'Right'; Script = '$t = $_.Confirmed; if ($null -ne $t) { "{0}:{1:mm\:ss\.fff}" -f ($t.Days * 24 + $t.Hours), $t } else { "$($_.Status)" }' }
        @{ Label = 'Note'; Script = 'if ($_.IsLate) { "Late. $($_.Note)" } else { $_.Note }' }
    )
}
