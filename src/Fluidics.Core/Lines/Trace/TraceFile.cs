using System.Globalization;
using Fluidics.Files;

namespace Fluidics.Lines;

/// <summary>A trace on disk. Devices may share one.</summary>
internal sealed class TraceFile : IDisposable
{
    private static readonly JsonLinesFormat Format = new("trace", 1);
    private static readonly List<TraceFile> InUse = [];

    /// <summary>
    /// How long lines that are on their way are waited for. A disk that is slower than this is not waited for at all.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(100);

    private readonly string _path;
    private readonly LogQueue _queue;
    private int _users;
    private int _isDropping;

    private TraceFile(string path)
    {
        _path = path;
        _queue = new LogQueue(new JsonLinesWriter(path, Format, isExclusive: false), error =>
            Notices.Add($"A trace file is no longer written. {error.Reason}")
        );
    }

    /// <summary>Why the file is no longer written.</summary>
    public string? Failure => _queue.Failure?.Reason;

    /// <summary>
    /// Gives the lines of every trace a moment to reach their files, so that the next command finds them there.
    /// </summary>
    public static void AwaitAll()
    {
        TraceFile[] files;
        lock (InUse)
        {
            files = InUse.Count == 0 ? [] : [.. InUse];
        }

        Array.ForEach(files, file => file.AwaitWritten());
    }

    public static TraceFile Open(string path) => TextFile.Guard(path, "write", () =>
        {
            path = Path.GetFullPath(path);
            lock (InUse)
            {
                if (InUse.Find(open => FilePaths.AreSame(open._path, path)) is not { } file)
                {
                    file = new TraceFile(path);
                    InUse.Add(file);
                }

                file._users++;
                return file;
            }
        });

    /// <summary>
    /// Reads a trace of any length, a line at a time. A line that is not whole goes to <paramref name="skipped"/> by
    /// its number.
    /// </summary>
    public static IEnumerable<TraceEntry> Read(string path, Action<int> skipped)
    {
        AwaitAll();
        foreach (var (number, fields) in Format.Read(path))
        {
            if (fields is not null && ParseEntry(fields) is { } entry)
            {
                yield return entry;
            }
            else
            {
                skipped(number);
            }
        }
    }

    /// <summary>Queues an entry, and never waits for the disk.</summary>
    public void Write(TraceEntry entry)
    {
        var line = JsonLine.Format(
            ("time", entry.Time),
            ("device", entry.Device),
            ("port", entry.Port),
            ("direction", entry.Direction),
            ("bytes", entry.Bytes),
            ("text", entry.Text)
        );
        if (!_queue.TryAdd(line) && Interlocked.Exchange(ref _isDropping, 1) == 0)
        {
            Notices.Add($"The disk does not keep up with the trace {_path}, so lines are missing from it.");
        }
    }

    /// <summary>Ends one use. The last closes the file.</summary>
    public void Dispose()
    {
        AwaitWritten();
        lock (InUse)
        {
            if (--_users == 0)
            {
                InUse.Remove(this);
                _queue.Dispose();
            }
        }
    }

    private void AwaitWritten() => _queue.AwaitWritten(Patience - _queue.WriteTime);

    private static TraceEntry? ParseEntry(Dictionary<string, string> fields)
    {
        string Field(string name) => fields.TryGetValue(name, out var value) ? value : "";
        return
            DateTimeOffset.TryParse(Field("time"), CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            && Enum.TryParse<TraceDirection>(Field("direction"), ignoreCase: true, out var direction)
            && Enum.IsDefined(typeof(TraceDirection), direction)
            && ByteString.TryParseHex(Field("bytes"), out var bytes)
            ? new TraceEntry(
                time.LocalDateTime,
                Field("device"),
                Field("port"),
                direction,
                new ByteString(bytes),
                Field("text")
            )
            : null;
    }
}
