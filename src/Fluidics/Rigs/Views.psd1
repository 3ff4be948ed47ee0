@{
    'Fluidics.Rigs.RigDifference' = 'Device:12', 'Setting:23', 'Expected:12', 'Actual'
}
