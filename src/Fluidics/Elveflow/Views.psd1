@{
    'Fluidics.Elveflow.ValveHubState'  = 'Device', 'Valve', 'State', 'Label'
    'Fluidics.Elveflow.ValveHubStatus' = 'Device', 'IsSuspended', 'Register', @{ Label = 'OpenValves'; Script = '$_.OpenValves -join ", "' }
    'Fluidics.Elveflow.ElveflowResult' = 'Device', 'SerialNumber', 'Command', @{ Label = 'Values'; Script = '$_.Values -join ", "' }
}
