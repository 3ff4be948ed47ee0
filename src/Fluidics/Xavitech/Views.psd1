@{
    'Fluidics.Xavitech.XavitechStatus'                   = 'Device', 'Firmware', 'MaxCurrent', 'StoredMaxCurrent', 'StrokeDelay'
    'Fluidics.Xavitech.XavitechExchange'                 = 'Device:12', @{ Label = 'Request'; Script = '$_.Request.ToString()'; Width = 29 },
    @{ Label = 'Reply'; Script = '$_.Reply.ToString()'; Width = 17 }, @{ Label = 'Data'; Script = '$_.Data.ToString()'; Width = 17 }
    'Fluidics.Simulation.Xavitech.SimulatedXavitechPump' = 'Address', 'SerialNumber', 'IsPumping', 'MaxCurrent', 'StoredMaxCurrent', 'StrokeDelay'
}
