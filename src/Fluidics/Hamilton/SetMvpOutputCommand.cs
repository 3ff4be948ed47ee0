using Fluidics.Hamilton;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Set, "MvpOutput", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Output))]
[OutputType(typeof(MvpStatus))]
public sealed class SetMvpOutputCommand : ChangeCmdlet<Mvp>
{
    [Parameter(Mandatory = true, Position = 1, ParameterSetName = nameof(Output))]
    [NumberList]
    public Number[] Output { get; set; } = [];

    [Parameter(Mandatory = true, Position = 2, ParameterSetName = nameof(Output))]
    [Choice]
    public MvpState State { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Value))]
    [Number]
    public Number? Value { get; set; }

    private protected override PlannedChange Plan(Mvp device)
    {
        if (Value?.ToInteger(0, 7, nameof(Value)) is { } value)
        {
            var states = Enumerable
                .Range(0, 3)
                .Select(bit => $"{bit + 1} {(((value >> bit) & 1) == 1 ? "on" : "off")}");
            return new(
                $"Turn output {string.Join(", ", states)}",
                () => device.SetOutputs(value, Cancel),
                isSetting: true
            )
            {
                Report = () => device.GetStatus(Cancel),
            };
        }

        var (outputs, state) = (
            Output.Select(output => output.ToInteger(1, 3, nameof(Output))).Distinct().ToArray(),
            Require.Defined(State, nameof(State))
        );
        return new(
            $"Turn {(outputs.Length == 1 ? "output" : "outputs")} "
                + $"{string.Join(", ", outputs)} {(state == MvpState.On ? "on" : "off")}",
            () => device.SwitchOutputs(outputs, state, Cancel),
            isSetting: true
        )
        {
            Report = () => device.GetStatus(Cancel),
        };
    }
}
