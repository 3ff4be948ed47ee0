using Fluidics;
using Fluidics.Lines;
using Fluidics.Simulation.Xavitech;
using Fluidics.Xavitech;

[assembly: Register(typeof(XavitechModel))]

namespace Fluidics.Simulation.Xavitech;

internal sealed class XavitechModel : SimulatorModel
{
    private const int FirstSerialNumber = 100_001;

    public override DeviceType Type => DeviceType.Xavitech;

    public override SimulatedDevice AddUnit(SimulatedWire wire, ConnectionOptions unit, LineSettings line)
    {
        var serialNumber = unit.SerialNumber is null
            ? FirstSerialNumber + wire.Listeners.Count
            : PumpAddress.ParseSerialNumber(unit.SerialNumber);
        return wire.Attach(new SimulatedXavitechPump(wire, line, serialNumber, unit.Address ?? 0));
    }
}
