using System.Collections;
using Fluidics.Elveflow;
using ModuleType = Fluidics.Elveflow.ModuleType;

namespace Fluidics.Commands;

[Cmdlet(VerbsDiagnostic.Test, "SequencerProgram", DefaultParameterSetName = nameof(Module))]
[OutputType(typeof(SequencerProblem))]
public sealed class TestSequencerProgramCommand : StepListCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Device))]
    [ArgumentCompleter(typeof(ControlCenterCompleter))]
    public PSObject? Device { get; set; }

    [Parameter(ParameterSetName = nameof(Module))]
    public PSObject[]? Module { get; set; }

    [Parameter]
    [Number]
    [ArgumentCompleter(typeof(ChannelCompleter))]
    public Number? Channel { get; set; }

    private protected override void Use(SequencerProgram program)
    {
        var channel = ChannelList.One(Channel);
        if (Device is null)
        {
            WriteObject(program.Check(Module is null ? null : ReadModules(Module), channel), enumerateCollection: true);
            return;
        }

        foreach (var device in FindDevices<ControlCenter>([Device]))
        {
            Try(
                () =>
                    WriteObject(
                        device.RetryAfterStop(() => device.CheckProgram(program, channel, Cancel), Cancel),
                        enumerateCollection: true
                    ),
                device
            );
        }
    }

    // A table of types by serial number, or what Get-ControlCenterModule gave, also after a trip through a file.
    private static Dictionary<string, ModuleType> ReadModules(PSObject?[] given) =>
        given
            .SelectMany(item =>
                item?.BaseObject is IDictionary table
                    ? table.Keys.Cast<object>().Select(key => (Serial: (object?)key, Type: (object?)table[key]))
                    : [(TypedText.Cell(item, "SerialNumber"), TypedText.Cell(item, "ModuleType"))]
            )
            .GroupBy(module => ModuleValues.Serial(TypedText.Of(module.Serial), "Module"))
            .ToDictionary(
                same => same.Key,
                same => Require.Choice<ModuleType>(same.Last().Type?.ToString() ?? "", "ModuleType")
            );
}
