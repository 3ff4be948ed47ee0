@{
    'Fluidics.Discovery.FluidPort'   = 'Port:14', 'Description:24', @{ Label = 'USB'; Width = 9; Script = 'if ($_.VendorId) { "$($_.VendorId):$($_.ProductId)" }' }, 'StableName'
    'Fluidics.Discovery.FoundDevice' = 'Type:13', 'Port:20', 'Address:7', 'SerialNumber:12',
        @{ Label = 'Line'; Script = 'if ($_.Via) { "via $($_.Via)" } elseif ($_.BaudRate) { "$($_.BaudRate) 8$("$($_.Parity)"[0])$([int][Fluidics.Lines.LineStopBits]$_.StopBits)" }' }
    'Fluidics.DeviceCheck'           = @{ Columns = 'Check:23', 'Result:7', 'Detail'; GroupBy = 'Device' }
}
