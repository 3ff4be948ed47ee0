using Fluidics.Simulation;

namespace Fluidics.Tests;

/// <summary>
/// One family in one protocol, with a change to make and a state to read, for tests that must hold for all of them.
/// </summary>
internal sealed class Subject : IDisposable
{
    private static readonly Dictionary<
        string,
        (DeviceType Type, WireProtocol? Protocol, string[] Setup, string Change)
    > Kinds = new()
    {
        ["Valve Hub"] = (DeviceType.ValveHub, null, ["On 2"], "Only 1 4"),
        ["Control Center"] = (DeviceType.ControlCenter, null, ["On 2"], "Only 1 3"),
        ["MVP Standard"] = (DeviceType.Mvp, WireProtocol.Standard, ["Initialize ", "Position 2"], "Position 3"),
        ["MVP Terminal"] = (DeviceType.Mvp, WireProtocol.Terminal, ["Initialize ", "Position 2"], "Position 3"),
        ["MVP CAN"] = (DeviceType.Mvp, WireProtocol.Can, ["Initialize "], "Position 3"),
        ["AMPV"] = (DeviceType.Ampv, null, [], "Mode Circulation"),
        ["Xavitech"] = (DeviceType.Xavitech, null, ["StrokeDelay 300"], "StrokeDelay 5000"),
    };

    private readonly string _change;

    public Subject(string kind, Action<ConnectionOptions>? configure = null, Action<SimulatorOptions>? serve = null)
    {
        (var type, var protocol, var setup, _change) = Kinds[kind];
        Bench = new Bench(type, options =>
        {
            options.Protocol = protocol;
            serve?.Invoke(options);
        });
        Device = Bench.Connect<FluidDevice>(configure);
        Array.ForEach(setup, step => Run(step, default));
        Bench.ForgetSent();
    }

    public static TheoryData<string> All => [.. Kinds.Keys];

    /// <summary>
    /// Those that speak straight on the serial line. CAN goes through an adapter, which has faults of its own.
    /// </summary>
    public static TheoryData<string> Serial => [.. Kinds.Keys.Where(kind => kind != "MVP CAN")];

    /// <summary>Those of them whose replies have a start mark or a strong check.</summary>
    public static TheoryData<string> Framed => [.. Kinds.Keys.Where(kind => kind is not ("MVP CAN" or "Xavitech"))];

    public Bench Bench { get; }

    public FluidSimulator Simulator => Bench.Simulator;

    public FluidDevice Device { get; }

    /// <summary>The change to make, for a test that hands it to the runner itself.</summary>
    public Change Parsed => Parse(_change);

    /// <summary>The simulator's own account of its state.</summary>
    public string Truth => Simulator.Devices[0].Look(() => Simulator.Devices[0].Fingerprint);

    public static (DeviceType Type, WireProtocol? Protocol) Of(string kind) => (Kinds[kind].Type, Kinds[kind].Protocol);

    /// <summary>A simulator that outside programs could open, fast enough that moves take little real time.</summary>
    public static void OnPseudoTerminal(SimulatorOptions options) =>
        (options.Transport, options.VirtualTime, options.LinkPath) = (
            SimulatorTransport.Pty,
            false,
            Path.Combine(Path.GetTempPath(), $"fluidics-{Guid.NewGuid():N}")
        );

    public string Read(CancellationToken cancel = default) => Device.GetSummary(cancel).Summary;

    public void Change(CancellationToken cancel = default) => Run(_change, cancel);

    public void Dispose() => Bench.Dispose();

    private void Run(string step, CancellationToken cancel) => Parse(step).Run(Device, cancel);

    private Change Parse(string step) =>
        Device.Link.Family.ParseAction(step.Split(' ', 2)[0], step.Split(' ', 2)[1], Labels.None);
}
