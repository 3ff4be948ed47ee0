namespace Fluidics.Simulation;

/// <summary>The bytes on their way to the client, in order of arrival.</summary>
internal sealed class Outbox
{
    /// <summary>Like a real port, it drops the oldest when nobody reads.</summary>
    private const int Capacity = 4096;

    private readonly List<(TimeSpan Due, byte[] Bytes)> _bursts = [];

    public TimeSpan? NextDue => _bursts.Count > 0 ? _bursts[0].Due : null;

    public void Add(TimeSpan due, byte[] bytes)
    {
        if (bytes.Length > 0)
        {
            _bursts.Insert(_bursts.FindLastIndex(burst => burst.Due <= due) + 1, (due, bytes));
            _bursts.RemoveRange(0, Math.Max(0, _bursts.Count - Capacity));
        }
    }

    public void Clear() => _bursts.Clear();

    /// <summary>Moves what has arrived by now into the buffer.</summary>
    public int Take(TimeSpan now, byte[] buffer, int offset, int count)
    {
        var taken = 0;
        while (taken < count && NextDue <= now)
        {
            var (due, bytes) = _bursts[0];
            var length = Math.Min(bytes.Length, count - taken);
            Array.Copy(bytes, 0, buffer, offset + taken, length);
            taken += length;
            _bursts.RemoveAt(0);
            if (length < bytes.Length)
            {
                _bursts.Insert(0, (due, [.. bytes.Skip(length)]));
            }
        }

        return taken;
    }
}
