using System.Globalization;
using Fluidics.Files;

namespace Fluidics.Lines;

/// <summary>A trace on disk. Devices may share one.</summary>
internal sealed class TraceFile : IDisposable
{
    private static readonly JsonLinesFormat Format = new("trace", 1);
    private static readonly Dictionary<string, TraceFile> InUse = [];

    private readonly string _path;
    private readonly JsonLinesWriter _writer;
    private int _users;

    private TraceFile(string path) => (_path, _writer) = (path, new JsonLinesWriter(path, Format, isExclusive: false));

    public static TraceFile Open(string path) => TextFile.Guard(path, "write", () =>
    {
        path = Path.GetFullPath(path);
        lock (InUse)
        {
            var file = InUse[path] = InUse.TryGetValue(path, out var open) ? open : new TraceFile(path);
            file._users++;
            return file;
        }
    });

    /// <summary>Reads a trace of any length, a line at a time. A line that is not whole goes to <paramref name="skipped"/> by its number.</summary>
    public static IEnumerable<TraceEntry> Read(string path, Action<int> skipped)
    {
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

    /// <summary>Returns the problem, or null when the entry was written.</summary>
    public string? TryWrite(TraceEntry entry)
    {
        try
        {
            _writer.Append(JsonLine.Format(("time", entry.Time), ("device", entry.Device), ("port", entry.Port), ("direction", entry.Direction), ("bytes", entry.Bytes), ("text", entry.Text)));
            return null;
        }
        catch (Exception error) when (error is FluidException or ObjectDisposedException)
        {
            return error.Message;
        }
    }

    /// <summary>Ends one use. The last closes the file.</summary>
    public void Dispose()
    {
        lock (InUse)
        {
            if (--_users == 0)
            {
                InUse.Remove(_path);
                _writer.Dispose();
            }
        }
    }

    private static TraceEntry? ParseEntry(Dictionary<string, string> fields)
    {
        string Field(string name) => fields.TryGetValue(name, out var value) ? value : "";
        return DateTimeOffset.TryParse(Field("time"), CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            && Enum.TryParse<TraceDirection>(Field("direction"), ignoreCase: true, out var direction) && Enum.IsDefined(typeof(TraceDirection), direction)
            && ByteString.TryParseHex(Field("bytes"), out var bytes)
                ? new TraceEntry(time.LocalDateTime, Field("device"), Field("port"), direction, new ByteString(bytes), Field("text"))
                : null;
    }
}
