using Fluidics.Elveflow;
using Fluidics.Simulation;
using Fluidics.Simulation.Elveflow;

namespace Fluidics.Soak;

internal sealed class ValveHubStation : ElveflowStation
{
    private readonly SimulatedValveHub _unit;
    private readonly ValveHub _hub;

    public ValveHubStation(Line line, bool isFirstTopBit)
        : base(line)
    {
        _unit = line.Start<SimulatedValveHub>(new SimulatorOptions(DeviceType.ValveHub), BlindSpots.Elveflow)[0];
        (_unit.FirstValveIsTopBit, _unit.SendsCarriageReturn) = (isFirstTopBit, !isFirstTopBit);
        _hub = line.Connect<ValveHub>(new ConnectionOptions(DeviceType.ValveHub));
    }

    protected override bool IsWell => !_unit.IsSuspended;

    protected override bool IsUnanswerable(byte[] request) => request.AsSpan().StartsWith("<RESET"u8);

    protected override void Operate()
    {
        switch (_unit.IsSuspended && Chance.Next(4) > 0 ? -1 : Chance.Next(100))
        {
            case < 0:
                Make(new Change("Resume", () => _hub.Resume(), () => !_unit.IsSuspended));
                break;
            case < 2:
                Make(new Change("Suspend", () => _hub.Suspend(), () => _unit.IsSuspended));
                break;
            case < 4:
                Make(
                    new Change("Restart", () => _hub.Restart(), () => Open(_unit) == 0 && !_unit.IsSuspended)
                    {
                        Runs = () => _unit.ResetCount,
                    }
                );
                break;
            case < 8:
                Make(new Change("Stop", () => _hub.Stop(), () => Open(_unit) == 0));
                break;
            case < 20:
                Read(
                    "GetStatus",
                    () => _hub.GetStatus() is var status ? [Mask(status.OpenValves), status.IsSuspended] : [],
                    () => [Open(_unit), _unit.IsSuspended]
                );
                break;
            default:
                OperateValves(_hub, _unit, 16);
                break;
        }
    }
}
