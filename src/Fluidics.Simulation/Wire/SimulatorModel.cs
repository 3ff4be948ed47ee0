using Fluidics.Lines;

namespace Fluidics.Simulation;

/// <summary>Makes the simulated units of one family. It is registered with <see cref="RegisterAttribute"/>.</summary>
internal abstract class SimulatorModel
{
    private static readonly SimulatorModel[] All = RegisterAttribute.CreateAll<SimulatorModel>();

    public abstract DeviceType Type { get; }

    /// <summary>What other programs begin with, where that takes code that the driver's queries do not.</summary>
    public virtual string[] OpeningRequests => [];

    public static SimulatorModel Of(DeviceType type) => All.First(model => model.Type == type);

    /// <summary>
    /// Makes one unit and connects it, or the adapter in front of it, with <see cref="SimulatedWire.Attach"/>.
    /// </summary>
    /// <param name="unit">Its address, protocol and any serial number, as its family completed them.</param>
    public abstract SimulatedDevice AddUnit(SimulatedWire wire, ConnectionOptions unit, LineSettings line);
}
