namespace Fluidics.Commands;

[Cmdlet(VerbsCommunications.Disconnect, "FluidDevice", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.Low)]
public sealed class DisconnectFluidDeviceCommand : DeviceCmdlet<FluidDevice>
{
    private readonly HashSet<string> _closed = new(StringComparer.OrdinalIgnoreCase);

    private protected override void Process()
    {
        // Several piped rows may name one device, which is gone after the first.
        if (!MyInvocation.ExpectingInput || !DeviceLookup.References(Device).All(reference => reference is string name && _closed.Contains(name)))
        {
            base.Process();
        }
    }

    private protected override void Process(IReadOnlyList<FluidDevice> devices)
    {
        foreach (var device in devices.Where(device => device.State != DeviceState.Closed && ShouldProcess($"{device.Name} ({device.Port})", "Disconnect")))
        {
            PendingQueries.Await(device, Cancel);
            _closed.UnionWith(DeviceRegistry.Behind(device).Append(device).Select(gone => gone.Name));
            DeviceRegistry.Close(device);
        }
    }
}
