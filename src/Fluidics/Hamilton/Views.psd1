@{
    'Fluidics.Hamilton.MvpStatus'         = 'Device', @{ Label = 'Position'; Script = 'if ($_.Label) { "$($_.Position) $($_.Label)" } else { $_.Position }' }, 'Angle', 'IsBusy', 'IsInitialized', 'Outputs', 'Error'
    'Fluidics.Hamilton.MvpReply'          = 'Device', @{ Label = 'Command'; Script = 'if ($_.Command.Length -gt 24) { $_.Command.Substring(0, 21) + "..." } else { $_.Command }' }, 'IsBusy', 'Error', 'Data'
    'Fluidics.Hamilton.MvpCommandCheck'   = 'Command:20', 'IsValid:7', @{ Label = 'RunTime'; Width = 12; Script = 'if ($_.IsEndless) { "Endless" } elseif ($null -ne $_.RunTime) { $_.RunTime.ToString() -replace "(?<=:\d\d\.\d{3})\d+" }' }, @{ Label = 'Problems'; Script = '$_.Problems -join "`n"' }
    'Fluidics.Hamilton.MvpCommandProblem' = 'Column:6', 'Severity:8', 'Message'
}
