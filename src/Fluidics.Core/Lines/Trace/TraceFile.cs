using System.Globalization;
using System.Text;
using Fluidics.Files;

namespace Fluidics.Lines;

/// <summary>A trace on disk: JSON Lines under a header that gives the version. Devices may share one, and it is only ever appended to.</summary>
internal sealed class TraceFile : IDisposable
{
    private const string Format = "fluidics-trace";
    private const int Version = 1;
    private static readonly Dictionary<string, TraceFile> InUse = [];

    private readonly string _path;
    private readonly FileStream _stream;
    private int _users;

    private TraceFile(string path)
    {
        _path = path;
        var isNew = !File.Exists(path) || new FileInfo(path).Length == 0;
        if (!isNew)
        {
            using var reader = OpenText(path);
            CheckHeader(path, reader.ReadLine());
        }

        _stream = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 1);

        // The blank line ends a line that a crash may have cut.
        Append(isNew ? JsonLine.Format(("format", Format), ("version", Version)) : "");
    }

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
        using var reader = TextFile.Guard(path, "read", () => OpenText(path));
        CheckHeader(path, reader.ReadLine());
        for (var number = 2; reader.ReadLine() is { } line; number++)
        {
            if (ParseEntry(line) is { } entry)
            {
                yield return entry;
            }
            else if (line.Trim().Length > 0)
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
            Append(JsonLine.Format(("time", entry.Time), ("device", entry.Device), ("port", entry.Port), ("direction", entry.Direction), ("bytes", entry.Bytes), ("text", entry.Text)));
            return null;
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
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
                _stream.Dispose();
            }
        }
    }

    private static StreamReader OpenText(string path) => new(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));

    private static void CheckHeader(string path, string? line)
    {
        if (JsonLine.Parse(line ?? "") is not { } header || !header.TryGetValue("format", out var format) || format != Format)
        {
            throw new FluidException(FluidError.InvalidFile, $"{path}, line 1: this is not a Fluidics trace, and it is left as it is. Give another path.");
        }

        if (!header.TryGetValue("version", out var version) || !double.TryParse(version, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) || number != Version)
        {
            throw new FluidException(FluidError.InvalidFile, $"{path}, line 1: the trace has version {version}, and this Fluidics knows version {Version}. Update the module.");
        }
    }

    private static TraceEntry? ParseEntry(string line)
    {
        var fields = JsonLine.Parse(line);
        string Field(string name) => fields is not null && fields.TryGetValue(name, out var value) ? value : "";
        return DateTimeOffset.TryParse(Field("time"), CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            && Enum.TryParse<TraceDirection>(Field("direction"), ignoreCase: true, out var direction) && Enum.IsDefined(typeof(TraceDirection), direction)
            && ByteString.TryParseHex(Field("bytes"), out var bytes)
                ? new TraceEntry(time.LocalDateTime, Field("device"), Field("port"), direction, new ByteString(bytes), Field("text"))
                : null;
    }

    private void Append(string line)
    {
        var bytes = Encoding.ASCII.GetBytes(line + "\n");
        lock (_stream)
        {
            _stream.Write(bytes, 0, bytes.Length);
            _stream.Flush();
        }
    }
}
