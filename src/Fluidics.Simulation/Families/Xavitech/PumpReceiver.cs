namespace Fluidics.Simulation.Xavitech;

/// <summary>
/// Cuts what a pump hears into frames. They have no start mark, so it counts bytes, and starts afresh after a pause.
/// </summary>
internal sealed class PumpReceiver
{
    private const int AmountAt = 6;
    private static readonly TimeSpan LongestGap = TimeSpan.FromMilliseconds(100);

    private readonly List<byte> _held = [];

    public static bool HasValidSum(IReadOnlyList<byte> frame) =>
        (byte)frame.Take(frame.Count - 1).Sum(value => value) == frame[frame.Count - 1];

    public void Clear() => _held.Clear();

    /// <summary>The frames that these bytes complete, with a valid sum or not.</summary>
    /// <param name="gap">The time since the bytes before them.</param>
    public List<byte[]> Take(byte[] bytes, TimeSpan gap)
    {
        // A sped-up simulator cannot time a pause, so a frame that comes whole also ends what came before it.
        if (gap > LongestGap || (LengthOf(bytes) == bytes.Length && HasValidSum(bytes)))
        {
            Clear();
        }

        var frames = new List<byte[]>();
        foreach (var value in bytes)
        {
            _held.Add(value);
            if (_held.Count == LengthOf(_held))
            {
                frames.Add([.. _held]);
                Clear();
            }
        }

        return frames;
    }

    private static int? LengthOf(IReadOnlyList<byte> start) =>
        start.Count > AmountAt ? AmountAt + 1 + (start[AmountAt] & 0x3F) + 1 + 1 : null;
}
