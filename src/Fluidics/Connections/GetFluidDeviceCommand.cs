namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "FluidDevice")]
[OutputType(typeof(FluidDevice))]
public sealed class GetFluidDeviceCommand : DeviceCmdlet<FluidDevice>
{
    [Parameter]
    [ChoiceList]
    public DeviceType[]? Type { get; set; }

    // As with Get-Process, a wildcard that fits nothing is no error.
    private protected override void Process() =>
        Process(
            !IsBound(nameof(Device)) ? DeviceRegistry.Visible
            : Device is [{ BaseObject: string name }] && name.IndexOfAny(['*', '?']) >= 0
                ? DeviceLookup.Matching<FluidDevice>(name)
            : FindDevices<FluidDevice>(Device)
        );

    private protected override void Process(IReadOnlyList<FluidDevice> devices) =>
        WriteObject(devices.Where(device => Type?.Contains(device.Type) != false), enumerateCollection: true);
}
