using Fluidics.Lines;
using Fluidics.Timing;

namespace Fluidics.Simulation;

/// <summary>
/// A <c>sim://</c> port. It has no thread: the units answer on the caller's, in the simulator's time.
/// </summary>
internal sealed class MemoryEndpoint(FluidSimulator simulator, string name) : Endpoint(name), IRehearsalPort
{
    public const string Scheme = "sim";
    public const string Prefix = Scheme + "://";

    public FluidSimulator Simulator => simulator;

    public override string Key => simulator.Id;

    public override Clock Clock => simulator.Wire.Clock;

    public bool IsRehearsing => simulator.Origin == SimulatorOrigin.Transient || Clock.IsSkipping;

    public bool HelpAlong(int? address) =>
        simulator.Devices.Where(unit => unit.Address == address).All(unit => unit.Look(unit.HelpAlong));

    public override ILine Open(LineSettings settings, CancellationToken cancel)
    {
        if (!simulator.IsPlugged)
        {
            throw new FluidException(
                FluidError.PortNotFound,
                simulator.IsRunning
                    ? $"The simulator {simulator.Name} is unplugged. Plug it in with Set-FluidSimulator -PlugIn."
                    : $"The simulator {simulator.Name} has been stopped. Disconnect the device, and start another."
            );
        }

        simulator.Wire.Open();
        return new MemoryLine(simulator.Wire, settings);
    }

    private sealed class MemoryLine(SimulatedWire wire, LineSettings settings) : ILine
    {
        private static readonly TimeSpan LeastPause = TimeSpan.FromTicks(1);
        private readonly int _unplugs = wire.Unplugs;

        public int Read(byte[] buffer, int offset, int count, TimeSpan timeout)
        {
            for (var end = wire.Clock.Now + timeout; ;)
            {
                ThrowIfUnplugged();
                var left = end - wire.Clock.Now;
                var read = wire.Read(buffer, offset, count);
                if (read > 0 || left <= TimeSpan.Zero)
                {
                    return read;
                }

                wire.Clock.Pause(Durations.Min(left, Durations.Max(LeastPause, wire.NextArrival ?? left)));
            }
        }

        public void Write(byte[] bytes)
        {
            ThrowIfUnplugged();
            wire.Write(bytes, settings, settings);
        }

        public void Dispose() { }

        private void ThrowIfUnplugged()
        {
            if (wire.Unplugs != _unplugs)
            {
                throw new IOException("The simulator was unplugged");
            }
        }
    }
}
