using Fluidics;
using Fluidics.Hamilton;
using Fluidics.Lines;
using Fluidics.Simulation.Hamilton;

[assembly: Register(typeof(MvpModel))]

namespace Fluidics.Simulation.Hamilton;

internal sealed class MvpModel : SimulatorModel
{
    public override DeviceType Type => DeviceType.Mvp;

    public override string[] OpeningRequests => ["/1ZR\r", "/1Q\r"];

    public override SimulatedDevice AddUnit(SimulatedWire wire, ConnectionOptions unit, LineSettings line)
    {
        var adapter =
            unit.Protocol != WireProtocol.Can
                ? null
                : wire.Listeners.OfType<SimulatedCanAdapter>().FirstOrDefault()
                    ?? wire.Attach(new SimulatedCanAdapter(wire, line));
        return wire.Attach(new SimulatedMvp(wire, unit.Address!.Value, line, adapter, MvpFamily.BitRate(unit)));
    }
}
