using System.Collections;
using Fluidics.Discovery;

namespace Fluidics.Commands;

[Cmdlet(VerbsDiagnostic.Test, "FluidDevice")]
[OutputType(typeof(DeviceCheck))]
public sealed class TestFluidDeviceCommand : QueryCmdlet<FluidDevice>
{
    private int _rounds;
    private string? _shell;

    [Parameter]
    [Number]
    public Number? Count { get; set; }

    private protected override void Begin()
    {
        _rounds = Count?.ToInteger(1, DeviceExam.MostRounds, nameof(Count)) ?? DeviceExam.DefaultRounds;
        _shell = GetVariableValue("PSVersionTable") is IDictionary versions
            ? $"PowerShell {versions["PSVersion"]}"
            : null;
    }

    private protected override object Query(FluidDevice device) =>
        new DeviceExam(device) { Rounds = _rounds, Host = _shell }
            .Run(Cancel)
            .ToArray();
}
