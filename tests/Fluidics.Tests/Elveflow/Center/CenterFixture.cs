using Fluidics.Elveflow;
using Fluidics.Simulation.Elveflow;

namespace Fluidics.Tests.Elveflow;

/// <summary>A simulated Control Center on a fake clock, and a connection to it.</summary>
public abstract class CenterFixture : IDisposable
{
    private ValveHub? _hub;

    protected CenterFixture() => Center = Bench.Connect<ControlCenter>();

    internal Bench Bench { get; } = new(DeviceType.ControlCenter);

    protected ControlCenter Center { get; }

    protected SimulatedControlCenter Unit => Bench.Unit<SimulatedControlCenter>();

    protected SimulatedModule Controller => Unit.GetModule("48V200");

    protected SimulatedValveHub Hub => Unit.GetModule("V00001").ValveHub;

    /// <summary>The writes that were sent, but for the choice of a channel.</summary>
    protected string[] Changes =>
        [
            .. Bench.SentText.Where(frame =>
                (frame.Contains('!') && !frame.StartsWith("<SCHAN", StringComparison.Ordinal)) || frame == "<EEPRS?"
            ),
        ];

    protected int[] StepCounts => [.. Unit.Channels.Select(channel => channel.StepCount)];

    public void Dispose()
    {
        _hub?.Dispose();
        Bench.Dispose();
        GC.SuppressFinalize(this);
    }

    protected ValveHub ConnectHub() =>
        _hub ??= (ValveHub)
            FluidDevice.Connect(new ConnectionOptions(DeviceType.ValveHub) { Via = Center, SerialNumber = "V00001" });

    protected void Start(int channel, params SequencerStep[] steps)
    {
        Center.SetProgram(channel, steps);
        Center.StartSequencer(channel);
    }

    protected void Pass(double seconds) => Bench.Simulator.Advance(TimeSpan.FromSeconds(seconds));
}
