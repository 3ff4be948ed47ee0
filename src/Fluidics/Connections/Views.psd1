@{
    'Fluidics.FluidDevice'      = 'Name', 'Type', 'State', 'Address', 'SerialNumber', 'Port'
    'Fluidics.FluidStatus'      = 'Device', 'Type', 'IsHealthy', 'Summary'
    'Fluidics.Lines.TraceEntry' = @{ Property = 'Time'; Width = 12; Format = '{0:HH:mm:ss.fff}' }, 'Device:13', 'Direction:9', 'Text'
}
