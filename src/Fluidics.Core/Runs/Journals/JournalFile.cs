using System.Globalization;
using System.Text;
using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>A journal on disk: JSON Lines under a header that gives the version. It is only ever appended to, by one run at a time.</summary>
internal sealed class JournalFile : IDisposable
{
    private const string Format = "fluidics-journal";
    private const int Version = 1;
    private static readonly HashSet<string> InUse = [];

    private readonly string _path;
    private readonly FileStream _stream;

    private JournalFile(string path)
    {
        var isNew = !File.Exists(path) || new FileInfo(path).Length == 0;
        if (!isNew)
        {
            using var reader = OpenRead(path);
            if (reader.CurrentEncoding is not UTF8Encoding)
            {
                throw new FluidException(FluidError.InvalidFile, $"{path} was saved again as {reader.CurrentEncoding.WebName}, so it can be read but not added to. Give a new path.");
            }
        }

        (_path, _stream) = (path, new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 1));
        try
        {
            Claim();

            // The blank line ends a line that a crash may have cut.
            Append(isNew ? JsonLine.Format(("format", Format), ("version", Version)) : "");
        }
        catch
        {
            _stream.Dispose();
            throw;
        }
    }

    public static JournalFile OpenWrite(string path) => TextFile.Guard(path, "write", () =>
    {
        path = Path.GetFullPath(path);
        lock (InUse)
        {
            var file = InUse.Contains(path) ? throw new IOException("Another run is writing it.") : new JournalFile(path);
            InUse.Add(path);
            return file;
        }
    });

    /// <summary>Opens a journal, even one that is being written, and reads past its header.</summary>
    public static StreamReader OpenRead(string path) => TextFile.Guard(path, "read", () =>
    {
        var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        var first = new StringBuilder();
        while (first.Length < 1000 && reader.Peek() is not (-1 or '\r' or '\n'))
        {
            first.Append((char)reader.Read());
        }

        reader.ReadLine();
        var header = JsonLine.Parse(first.ToString());
        var problem = header is null || !header.TryGetValue("format", out var format) || format != Format ? "this is not a Fluidics journal, and it is left as it is. Give another path."
            : !header.TryGetValue("version", out var version) || !double.TryParse(version, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) || number != Version
                ? $"the journal has version {version}, and this Fluidics knows version {Version}. Update the module."
            : null;
        if (problem is not null)
        {
            reader.Dispose();
            throw new FluidException(FluidError.InvalidFile, $"{path}, line 1: {problem}");
        }

        return reader;
    });

    /// <summary>Hands the lines to the system in one write, so that they outlive the process.</summary>
    public void Append(string lines) => TextFile.Guard(_path, "write", () =>
    {
        var bytes = Encoding.ASCII.GetBytes(lines + "\n");
        lock (_stream)
        {
            _stream.Write(bytes, 0, bytes.Length);
            _stream.Flush();
        }

        return true;
    });

    /// <summary>Waits for the disk, so that what is written also outlives a power cut.</summary>
    public void Sync() => TextFile.Guard(_path, "write", () =>
    {
        _stream.Flush(flushToDisk: true);
        return true;
    });

    public void Dispose()
    {
        lock (InUse)
        {
            InUse.Remove(_path);
            _stream.Dispose();
        }
    }

    // FileShare keeps a second writer out on Windows only. Elsewhere a lock on a byte past any real end does.
    private void Claim()
    {
        try
        {
            if (Path.DirectorySeparatorChar == '/')
            {
                _stream.Lock(long.MaxValue - 1, 1);
            }
        }
        catch (PlatformNotSupportedException)
        {
            // macOS has no such locks.
        }
    }
}
