@{
    'Fluidics.Xavitech.XavitechStatus'                   = 'Device', 'Firmware', 'MaxCurrent', 'StoredMaxCurrent', 'StrokeDelay'
    'Fluidics.Xavitech.XavitechExchange'                 = 'Device:10', @{ Label = 'Request'; Script = '$_.Request.ToString()'; Width = 30 },
    @{ Label = 'Reply'; Script = '$_.Reply.ToString()'; Width = 18 }, @{ Label = 'Data'; Script = '$_.Data.ToString()'; Width = 18 }
    'Fluidics.Simulation.Xavitech.SimulatedXavitechPump' = 'Address', 'SerialNumber', 'IsPumping', 'MaxCurrent', 'StoredMaxCurrent', 'StrokeDelay'
}
