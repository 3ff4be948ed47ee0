namespace Fluidics.Elveflow;

/// <summary>An entry of a channel's error log (SGETE).</summary>
public sealed class SequencerError
{
    private const int Fields = 6;

    internal SequencerError(string device, int channel, int index, ElveflowReply reply)
    {
        var values = reply.Values.Skip(reply.Values.Length - Fields).ToArray();
        long Number(int field) => (long)ModuleValues.Read(values[field])!.Value;
        (Device, Channel, Index, ErrorId, Step) = (device, channel, index, values[0], (int)Number(1));
        Elapsed = TimeSpan.FromTicks(Number(2) * TimeSpan.TicksPerMillisecond);
        DeviceTime = TimeSpan.FromTicks(((((Number(3) * 60) + Number(4)) * 60) + Number(5)) * TimeSpan.TicksPerSecond);
    }

    public string Device { get; }

    public int Channel { get; }

    /// <summary>The number that the entry was asked for by.</summary>
    public int Index { get; }

    /// <summary>As the device sent it. The manual has no list of these.</summary>
    public string ErrorId { get; }

    public int Step { get; }

    /// <summary>The manual's "relative timer", read as milliseconds like the timer of the status.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>The manual's "absolute time": hours, minutes and seconds on the device's own clock.</summary>
    public TimeSpan DeviceTime { get; }

    /// <summary>The manual shows no reply, so one that repeats the index first is accepted too.</summary>
    internal static bool Fits(ElveflowReply reply, int index)
    {
        var count = reply.Values.Length;
        return (count == Fields || (count == Fields + 1 && reply.Integer(0) == index))
            && reply.Integer(count - 5) is not null
            && ModuleValues.Read(reply.Values[count - 4]) is >= 0 and < 1e11
            && reply.Integer(count - 3) < 1_000_000
            && reply.Integer(count - 2) is not null
            && reply.Integer(count - 1) is not null;
    }
}
