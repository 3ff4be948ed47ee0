namespace Fluidics.Hamilton;

/// <summary>
/// One unit's sequence numbers (manual 4.3.1). The unit skips a repeat whose number is the last that it saw,
/// so a repeat is safe only while that number is known: after an answer, and with no broadcast since.
/// </summary>
internal sealed class MvpSequence
{
    private int _broadcasts;
    private int _broadcastsAtSending;
    private bool _wasAnswered;

    public int Number { get; private set; }

    public int Broadcasts => Volatile.Read(ref _broadcasts);

    public bool IsKnown => _wasAnswered && !WasOvertaken;

    /// <summary>Whether a broadcast has gone out since the last numbered frame.</summary>
    public bool WasOvertaken => Broadcasts != _broadcastsAtSending;

    /// <summary>The number of a frame that is going out now.</summary>
    public int Next()
    {
        (_wasAnswered, _broadcastsAtSending) = (false, Broadcasts);
        return Number = (Number % 7) + 1;
    }

    public void Answered() => _wasAnswered = true;

    public void Overtake() => Interlocked.Increment(ref _broadcasts);
}
