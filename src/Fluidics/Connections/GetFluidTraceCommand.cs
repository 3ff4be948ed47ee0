using Fluidics.Lines;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "FluidTrace")]
[OutputType(typeof(TraceEntry))]
public sealed class GetFluidTraceCommand : DeviceCmdlet<FluidDevice>
{
    private readonly HashSet<FluidDevice> _shown = [];

    [Parameter]
    [Number]
    public Number? Last { get; set; }

    private protected override void Process(IReadOnlyList<FluidDevice> devices)
    {
        var last = Last?.ToInteger(0, int.MaxValue, nameof(Last)) ?? int.MaxValue;
        WriteObject(devices.Where(_shown.Add).SelectMany(device => device.GetTrace(last)), enumerateCollection: true);
    }
}
