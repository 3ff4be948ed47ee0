using Fluidics.Fluidra;
using Fluidics.Simulation;
using Fluidics.Simulation.Fluidra;

namespace Fluidics.Tests.Fluidra;

/// <summary>One simulated valve on a fake clock, and a connection to it.</summary>
internal sealed class AmpvBench : IDisposable
{
    public const string AskFiltration = "0B 0F 02 10 00 01 01 01 AF 09";
    public const string AskWaste = "0B 0F 02 15 00 01 01 01 63 09";
    public const string ConfirmWaste = "0B 0F 02 16 00 01 01 01 27 09";

    /// <param name="reading">Five bits, one for each open point of the state machine.</param>
    public AmpvBench(int reading = 0, params int[] addresses)
    {
        Line = new Bench(DeviceType.Ampv, options => options.Addresses = addresses);
        Unit = Line.Unit<SimulatedAmpv>();
        (Unit.QueuesRequests, Unit.FiltrationEndsWash, Unit.HonoursWithdrawal) = (
            (reading & 1) != 0,
            (reading & 2) == 0,
            (reading & 4) != 0
        );
        (Unit.HoldsWashRequest, Unit.CountsWashAtEnd) = ((reading & 8) != 0, (reading & 16) != 0);
        Valve = Line.Connect<Ampv>();
    }

    public static TheoryData<int> Readings => [.. Enumerable.Range(0, 32)];

    public Bench Line { get; }

    public SimulatedAmpv Unit { get; }

    public Ampv Valve { get; }

    public string[] Writes => [.. Line.Sent.Where(frame => frame[1] >= 0x0F).Select(ByteString.Hex)];

    public (int?, int?) Watchdog => (Unit.Holding(0x10), Unit.Holding(0x11));

    public static WaitOptions NoWait => new() { NoWait = true };

    public static TimeSpan Seconds(double seconds) => TimeSpan.FromSeconds(seconds);

    /// <summary>Lets the clean-up after a cancellation finish, then time pass.</summary>
    public void Pass(double seconds)
    {
        Valve.Link.Shared.Stops.Find(request => request.Goal is CleanUpGoal)?.WaitForFirstTry(Seconds(60));
        Line.Simulator.Advance(Seconds(seconds));
    }

    /// <summary>Calls back as each request reaches the wire, counting from 1.</summary>
    public void OnRequest(Action<int> observe)
    {
        var (record, count) = (Line.Simulator.Wire.Observer, 0);
        Line.Simulator.Wire.Observer = (request, fault) =>
        {
            record!(request, fault);
            observe(++count);
        };
    }

    /// <summary>Strikes requests from the one with this number on, counting from 1.</summary>
    public void Strike(SimulatorFault fault, int number, int count = 1) =>
        Line.Simulator.Inject(new FaultRule(fault) { Skip = number - 1, Count = count });

    /// <summary>Sets the watchdog and asks for Waste in the manual's frames, with no driver.</summary>
    /// <param name="watchdog">Its two registers, in hex.</param>
    /// <param name="seconds">The time that passes afterwards.</param>
    public void WasteAsAnotherMaster(string watchdog, double seconds = 10)
    {
        Line.Raw(AmpvScript.Frame($"0B 10 00 10 00 02 04 {watchdog}"));
        Line.RawHex(AskWaste);
        Line.RawHex(ConfirmWaste);
        Pass(seconds);
        Line.ForgetSent();
    }

    /// <summary>Makes a change as a cmdlet, a row or a rig would, and returns its warnings.</summary>
    public List<string> Make(Change change, WaitOptions? wait = null)
    {
        var source = new WillingSource { Wait = wait };
        ChangeRunner.Run(change, Valve, source);
        return source.Warnings;
    }

    public void Dispose() => Line.Dispose();

    private sealed class WillingSource() : ChangeSource(CancellationToken.None)
    {
        public List<string> Warnings { get; } = [];

        public override bool Approve(FluidDevice device, Change change) => true;

        public override void Warn(FluidDevice device, string warning) => Warnings.Add(warning);
    }
}
