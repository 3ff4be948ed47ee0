using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "ValveHubState")]
[OutputType(typeof(ValveHubState))]
public sealed class GetValveHubStateCommand : QueryCmdlet<ElveflowDevice>
{
    [Parameter(Position = 1)]
    [NumberList]
    [ArgumentCompleter(typeof(LabelCompleter))]
    public Number[]? Valve { get; set; }

    private protected override object? Query(ElveflowDevice device)
    {
        var valves = Valve is null ? null : ValveList.Read(Valve, device);
        if (valves is [] or [_])
        {
            return valves is [var only] ? device.GetValve(only, Cancel) : null;
        }

        var all = device.GetValves(Cancel);
        return valves is null ? all : Array.ConvertAll(valves, valve => all[valve - 1]);
    }
}
