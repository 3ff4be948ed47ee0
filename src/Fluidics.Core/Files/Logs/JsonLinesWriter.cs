using System.Text;

namespace Fluidics.Files;

/// <summary>Adds lines to a file of a <see cref="JsonLinesFormat"/>, and never overwrites any.</summary>
internal sealed class JsonLinesWriter : ILogFile
{
    private readonly JsonLinesFormat _format;
    private readonly bool _isExclusive;
    private volatile FileStream _stream;
    private long _length;

    /// <param name="isExclusive">
    /// Whether a file that another process writes in this way is refused. On Windows it always is.
    /// </param>
    public JsonLinesWriter(string path, JsonLinesFormat format, bool isExclusive)
    {
        ExitSignals.SurviveFileSizeLimit();
        (Path, _format, _isExclusive) = (path, format, isExclusive);
        _stream = TextFile.Guard(path, "write", Open);
    }

    public string Path { get; }

    /// <summary>Called once the file has been closed.</summary>
    public Action? Closed { get; init; }

    public bool ReopenIfReplaced() => TextFile.Guard(Path, "write", () =>
        {
            if (!_stream.CanSeek || (_stream.Length >= _length && IsAtPath()))
            {
                return false;
            }

            _stream.Dispose();
            _stream = Open();
            return true;
        });

    public void Append(string lines) => TextFile.Guard(Path, "write", () => Write(_stream, lines));

    public void Sync() => TextFile.Guard(Path, "write", () =>
        {
            try
            {
                _stream.Flush(flushToDisk: true);
            }
            catch (ObjectDisposedException)
            {
                // The file has been replaced or closed meanwhile.
            }

            return true;
        });

    public void Dispose()
    {
        using var closed = new Undo(() => Closed?.Invoke());
        _stream.Dispose();
    }

    // Windows lets nobody delete or replace the file while it is open.
    private bool IsAtPath() =>
        UnixFiles.FactsOf(_stream) is { } open
            ? UnixFiles.FactsOf(Path, followsLinks: true)?.Identity == open.Identity
            : Libc.IsWindows || File.Exists(Path);

    private FileStream Open()
    {
        var isNew = !File.Exists(Path) || new FileInfo(Libc.IsWindows ? Path : Libc.RealPath(Path) ?? Path).Length == 0;
        if (!isNew)
        {
            _format.CheckAppendable(Path);
        }

        // FileMode.Append would only seek once, and then forbid seeking back in a file that has been emptied.
        var stream = new FileStream(Path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 1);
        try
        {
            // FileShare keeps a second writer out on Windows only.
            if (_isExclusive && !UnixFiles.TryLock(stream))
            {
                throw new IOException("Another run is writing it.");
            }

            // The blank line ends a line that a crash may have cut.
            Write(stream, isNew ? _format.Header : "");
            return stream;
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private bool Write(FileStream stream, string lines)
    {
        // Another program may have added to the file since the last write.
        if (stream.CanSeek)
        {
            stream.Seek(0, SeekOrigin.End);
        }

        var bytes = Encoding.ASCII.GetBytes(lines + "\n");
        stream.Write(bytes, 0, bytes.Length);
        stream.Flush();
        _length = stream.CanSeek ? stream.Length : 0;
        return true;
    }
}
