using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>A journal on disk, which one run at a time appends to.</summary>
internal sealed class JournalFile : IDisposable
{
    private static readonly HashSet<string> InUse = [];

    private readonly string _path;
    private readonly JsonLinesWriter _writer;

    private JournalFile(string path) => (_path, _writer) = (path, new JsonLinesWriter(path, Format, isExclusive: true));

    public static JsonLinesFormat Format { get; } = new("journal", 1);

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

    /// <inheritdoc cref="JsonLinesWriter.Append"/>
    public void Append(string lines) => _writer.Append(lines);

    /// <inheritdoc cref="JsonLinesWriter.Sync"/>
    public void Sync() => _writer.Sync();

    public void Dispose()
    {
        lock (InUse)
        {
            InUse.Remove(_path);
            _writer.Dispose();
        }
    }
}
