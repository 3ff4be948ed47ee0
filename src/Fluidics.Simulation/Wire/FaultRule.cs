namespace Fluidics.Simulation;

/// <summary>What can go wrong with one exchange.</summary>
public enum SimulatorFault
{
    /// <summary>The unit never hears the request.</summary>
    LostRequest,

    /// <summary>The unit runs the request, and its reply is lost.</summary>
    LostReply,
    LateReply,

    /// <summary>The reply comes in two parts.</summary>
    SplitReply,

    /// <summary>One bit of the reply is flipped.</summary>
    CorruptReply,
    DoubleReply,

    /// <summary>The end of the reply is lost.</summary>
    CutReply,

    /// <summary>Stray bytes come before the reply, after it, or both.</summary>
    Noise,

    /// <summary>The adapter sends back all that it is given, until the faults are cleared.</summary>
    Echo,

    /// <summary>The move under way, or the next one, is blocked.</summary>
    Stall,

    /// <summary>The units hear the request, then lose power and start again without replying.</summary>
    PowerCut,

    /// <summary>The units hear the request, then the port goes away.</summary>
    Unplug,
}

/// <summary>Which exchanges go wrong, and how. By default every exchange does.</summary>
public sealed class FaultRule(params SimulatorFault[] faults)
{
    /// <summary>Each exchange that is struck gets one of these, by chance.</summary>
    public IReadOnlyList<SimulatorFault> Faults { get; } = [.. faults];

    /// <summary>The share of exchanges that are struck, from 0 to 1.</summary>
    public double Rate { get; set; } = 1;

    /// <summary>How many are struck before the rule is spent.</summary>
    public int Count { get; set; } = int.MaxValue;

    /// <summary>How many pass before the first is struck.</summary>
    public int Skip { get; set; }

    /// <summary>Only requests that hold this, as text (<c>VALVS!</c>) or as hex (<c>0F 02 15</c>).</summary>
    public string? Match { get; set; }

    /// <summary>
    /// How late a late reply is (700 ms), the gap in a split one (50 ms), or how long an unplug lasts (until plugged
    /// in).
    /// </summary>
    public TimeSpan? Delay { get; set; }

    /// <summary>The same seed gives the same faults.</summary>
    public int Seed { get; set; } = 1;

    /// <summary>In place of a listed fault: what arrives instead of the reply, each part at its own delay.</summary>
    internal Func<byte[], IEnumerable<Burst>>? Rewrite { get; set; }

    internal void Validate()
    {
        Require.Range(Count, 1, int.MaxValue, "FaultCount");
        Require.Range(Skip, 0, int.MaxValue, "FaultSkip");
        Require.Range(Delay ?? TimeSpan.Zero, TimeSpan.Zero, TimeSpan.FromDays(1), "FaultDelay");
        if (Rate is not (>= 0 and <= 1))
        {
            throw Require.Invalid(
                $"FaultRate {Numbers.Format(Rate)} is out of range. Give 0 to 1, such as 0.1 for a tenth."
            );
        }

        if (Faults.Select(fault => Require.Defined(fault, "Fault")).ToArray().Length == 0 && Rewrite is null)
        {
            throw Require.Invalid("No fault is named. Give one, such as LostReply.");
        }
    }
}

/// <summary>Bytes that arrive together, this long after the reply was due.</summary>
internal readonly record struct Burst(byte[] Bytes, TimeSpan Delay = default);
