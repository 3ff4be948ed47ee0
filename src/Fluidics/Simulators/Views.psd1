@{
    'Fluidics.Simulation.FluidSimulator' = 'Name', 'Type', 'Port', @{ Label = 'Address'; Script = '$_.Devices.Address -join ", "' }, 'Speed', 'IsPlugged'
}
