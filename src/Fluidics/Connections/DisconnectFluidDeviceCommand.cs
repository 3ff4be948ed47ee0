namespace Fluidics.Commands;

[Cmdlet(VerbsCommunications.Disconnect, "FluidDevice", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.Low)]
public sealed class DisconnectFluidDeviceCommand : DeviceCmdlet<FluidDevice>
{
    private readonly HashSet<string> _closed = new(StringComparer.OrdinalIgnoreCase);

    private protected override bool IsStopping => true;

    private protected override void Process()
    {
        // Several piped rows may name one device, which is gone after the first.
        if (
            !MyInvocation.ExpectingInput
            || !DeviceLookup.References(Device).All(reference => reference is string name && _closed.Contains(name))
        )
        {
            base.Process();
        }
    }

    private protected override void Process(IReadOnlyList<FluidDevice> devices)
    {
        var leaving = devices.Where(device => device.State != DeviceState.Closed && MayDisconnect(device)).ToList();
        foreach (var device in leaving)
        {
            PendingQueries.Await(device, Cancel);
            _closed.UnionWith(DeviceRegistry.Behind(device).Append(device).Select(gone => gone.Name));
        }

        DeviceRegistry.Close(leaving, Cancel);
    }

    // Connecting only reads, so a script does it under -WhatIf too. It must then be able to free the port.
    private bool MayDisconnect(FluidDevice device) =>
        (DeviceRegistry.WasConnectedUnderWhatIf(device) && !device.StopOnExit && IsWhatIf)
        || ShouldProcess($"{device.Name} ({device.Port})", "Disconnect");
}
