using Fluidics.Elveflow;
using Fluidics.Simulation.Elveflow;

namespace Fluidics.Soak;

/// <summary>The operations on a bank of valves, which the Valve Hub and the Control Center share.</summary>
internal abstract class ElveflowStation(Line line) : Station(line)
{
    protected static int Open(SimulatedElveflowDevice unit) => Mask(unit.OpenValves);

    protected static int Mask(IEnumerable<int> valves) => valves.Sum(valve => 1 << valve);

    protected void OperateValves(ElveflowDevice device, SimulatedElveflowDevice unit, int count, string prefix = "")
    {
        var valve = Chance.Next(count) + 1;
        switch (Chance.Next(5))
        {
            case 0:
                Read(
                    prefix + "GetValve",
                    () => [device.GetValve(valve).State == ValveState.On],
                    () => [unit.OpenValves.Contains(valve)]
                );
                break;
            case 1:
                Read(
                    prefix + "GetValves",
                    () => [Mask(device.GetValves().Where(row => row.State == ValveState.On).Select(row => row.Valve))],
                    () => [Open(unit)]
                );
                break;
            default:
                int[] valves =
                [
                    .. Enumerable.Range(0, Chance.Next(1, 5)).Select(_ => Chance.Next(count) + 1).Distinct(),
                ];
                Switch(
                    prefix + "SetValves",
                    device,
                    unit,
                    valves,
                    isOn: Chance.Next(3) > 0,
                    isExclusive: Chance.Next(4) == 0
                );
                break;
        }
    }

    private void Switch(
        string name,
        ElveflowDevice device,
        SimulatedElveflowDevice unit,
        int[] valves,
        bool isOn,
        bool isExclusive
    )
    {
        var (on, named) = (isOn ? Mask(valves) : 0, isExclusive ? ~0 : Mask(valves));
        var (last, requestsInForce) = (Open(unit), 0);
        Make(
            new Change(
                name,
                () => device.SetValves(valves, isOn ? ValveState.On : ValveState.Off, isExclusive),
                () => (Open(unit) & named) == on
            )
            {
                // No valve opens but those asked for, not even one that a power cut has just closed.
                IsHarmless = () =>
                {
                    var (opened, closed) = (Open(unit) & ~last, last & ~Open(unit));
                    last = Open(unit);
                    requestsInForce += !LostPower && (last & named) == on ? 1 : 0;
                    return (opened & ~on) == 0 && (LostPower || (closed & ~(named & ~on)) == 0);
                },

                // The write and at least one read-back were answered before the cut.
                Unseen = verdict =>
                    verdict == Verdict.WrongValue && LostPower && requestsInForce > 1 ? Verdict.UnseenLateCut : null,
            }
        );
    }
}
