@{
    'Fluidics.FluidDevice'      = 'Name', 'Type', 'Port', 'Address', 'SerialNumber', 'Firmware', 'State'
    'Fluidics.FluidStatus'      = 'Device', 'Type', 'IsHealthy', 'Summary'
    'Fluidics.Lines.TraceEntry' = @{ Property = 'Time'; Width = 12; Format = '{0:HH:mm:ss.fff}' }, 'Device:13', 'Direction:9', 'Text'
}
