using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>A journal on disk, which one run at a time appends to.</summary>
internal static class JournalFile
{
    private static readonly List<string> InUse = [];

    public static JsonLinesFormat Format { get; } = new("journal", 1);

    public static ILogFile OpenWrite(string path) => TextFile.Guard(path, "write", () =>
        {
            path = Path.GetFullPath(path);
            lock (InUse)
            {
                if (InUse.Contains(path, FilePaths.Comparer))
                {
                    throw new IOException("Another run is writing it.");
                }

                InUse.Add(path);
            }

            try
            {
                return new JsonLinesWriter(path, Format, isExclusive: true) { Closed = () => Release(path) };
            }
            catch
            {
                Release(path);
                throw;
            }
        });

    private static void Release(string path)
    {
        lock (InUse)
        {
            InUse.Remove(path);
        }
    }
}
