using Fluidics.Hamilton;
using Fluidics.Rigs;
using Fluidics.Simulation.Hamilton;

namespace Fluidics.Tests.Hamilton;

/// <summary>One simulated MVP/4 on a fake clock, connected and, unless told otherwise, initialized.</summary>
internal sealed class MvpBench : IDisposable
{
    public MvpBench(
        WireProtocol protocol = WireProtocol.Standard,
        Action<SimulatedMvp>? reading = null,
        bool initialize = true
    )
    {
        Bench = new Bench(DeviceType.Mvp, options => options.Protocol = protocol);
        reading?.Invoke(Unit);
        Mvp = Bench.Connect<Mvp>();
        if (initialize)
        {
            Mvp.Initialize();
            Bench.ForgetSent();
        }
    }

    public static WaitOptions NoWait => new() { NoWait = true };

    public Bench Bench { get; }

    public Mvp Mvp { get; }

    public SimulatedMvp Unit => Bench.Unit<SimulatedMvp>();

    /// <summary>The command strings that were sent.</summary>
    public string[] Sent =>
        [.. Bench.Sent.Select(frame => DeviceFamily.Of(DeviceType.Mvp).Describe(Lines.TraceDirection.Sent, frame))];

    /// <summary>The same without the queries.</summary>
    public string[] Changes => [.. Sent.Where(text => !"QF&#?".Contains(text[0], StringComparison.Ordinal))];

    /// <summary>Options for a wait that calls back, once, when it has lasted this long.</summary>
    public static WaitOptions After(TimeSpan time, Action act)
    {
        var once = new Undo(act);
        return new WaitOptions { Progress = progress => (progress.Elapsed >= time ? once : null)?.Dispose() };
    }

    /// <summary>A rig that wants this valve type of a device named unit.</summary>
    public static RigFile Rig(string valveType) =>
        Rigs.RigText.Load($"Type = 'Mvp'; Port = 'COM9'; Settings = @{{ ValveType = '{valveType}' }}");

    public (CheckResult Result, string Detail) Inspect(string name) =>
        Mvp.Inspections().Single(check => check.Name == name).Run(default);

    public void Dispose() => Bench.Dispose();
}
