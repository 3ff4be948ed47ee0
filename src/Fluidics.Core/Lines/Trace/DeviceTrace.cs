using Fluidics.Timing;

namespace Fluidics.Lines;

/// <summary>
/// The last frames of one device. It is always on, so frames are kept raw and decoded only when read.
/// </summary>
internal sealed class DeviceTrace(
    string port,
    Clock clock,
    Func<string> device,
    Func<TraceDirection, byte[], string> decode
) : IDisposable
{
    public const int Capacity = 2000;

    /// <summary>Longer runs of noise are cut, which bounds the memory of a full trace.</summary>
    private const int LongestDiscard = 512;

    private readonly Queue<Record> _records = new();
    private TraceFile? _file;

    /// <summary>How many entries there have ever been.</summary>
    public long Total { get; private set; }

    public void StreamTo(string path) => _file = TraceFile.Open(path);

    public void Add(TraceDirection direction, byte[] bytes)
    {
        if (bytes.Length > 0)
        {
            Keep(
                new Record(
                    clock.UtcNow,
                    direction,
                    direction == TraceDirection.Discarded && bytes.Length > LongestDiscard
                        ? [.. bytes.Take(LongestDiscard)]
                        : bytes,
                    null
                )
            );
        }
    }

    public void Note(string text) => Keep(new Record(clock.UtcNow, TraceDirection.Note, [], text));

    /// <summary>The newest entries, oldest first.</summary>
    public IReadOnlyList<TraceEntry> Last(long count)
    {
        Record[] records;
        lock (_records)
        {
            records = [.. _records.Skip((int)Math.Max(0, _records.Count - count))];
        }

        return Array.ConvertAll(records, Decode);
    }

    public void Dispose() => Interlocked.Exchange(ref _file, null)?.Dispose();

    private void Keep(Record record)
    {
        lock (_records)
        {
            if (_records.Count == Capacity)
            {
                _records.Dequeue();
            }

            _records.Enqueue(record);
            Total++;
        }

        // A full disk must not fail an exchange that has already happened.
        if (_file is { Failure: { } problem })
        {
            Dispose();
            Note($"the trace file is no longer written: {problem}");
        }

        _file?.Write(Decode(record));
    }

    private TraceEntry Decode(Record record) =>
        new(
            record.Time.ToLocalTime(),
            device(),
            port,
            record.Direction,
            new ByteString(record.Bytes),
            record.Note ?? decode(record.Direction, record.Bytes)
        );

    private readonly record struct Record(DateTime Time, TraceDirection Direction, byte[] Bytes, string? Note);
}
