using System.Text;

namespace Fluidics.Files;

/// <summary>Adds lines to a file of a <see cref="JsonLinesFormat"/>, and never overwrites any.</summary>
internal sealed class JsonLinesWriter : IDisposable
{
    private readonly string _path;
    private readonly string _header;
    private readonly FileStream _stream;

    /// <param name="isExclusive">Whether a file that another process writes in this way is refused. On Windows it always is.</param>
    public JsonLinesWriter(string path, JsonLinesFormat format, bool isExclusive)
    {
        var isNew = !File.Exists(path) || new FileInfo(path).Length == 0;
        if (!isNew)
        {
            format.CheckAppendable(path);
        }

        // FileMode.Append would only seek once, and then forbid seeking back in a file that has been emptied.
        (_path, _header, _stream) = (path, format.Header, new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 1));
        try
        {
            if (isExclusive)
            {
                Claim();
            }

            // The blank line ends a line that a crash may have cut.
            Append(isNew ? _header : "");
        }
        catch
        {
            _stream.Dispose();
            throw;
        }
    }

    /// <summary>Hands the lines to the system in one write, so that they outlive the process.</summary>
    public void Append(string lines) => TextFile.Guard(_path, "write", () =>
    {
        lock (_stream)
        {
            // Another program may have added to the file since the last write, or emptied it to rotate it.
            var needsHeader = _stream.CanSeek && _stream.Seek(0, SeekOrigin.End) == 0 && lines != _header;
            var bytes = Encoding.ASCII.GetBytes(needsHeader ? $"{_header}\n{lines}\n" : lines + "\n");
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

    public void Dispose() => _stream.Dispose();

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
