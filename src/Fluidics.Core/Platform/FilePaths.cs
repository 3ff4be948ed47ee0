namespace Fluidics;

/// <summary>One file has many paths: in another letter case, through a link, or on a mapped drive.</summary>
internal static class FilePaths
{
    /// <summary>Compares as <see cref="AreSame"/> does. It is for a few paths, since each pair asks the disk.</summary>
    public static IEqualityComparer<string> Comparer { get; } = new SameFile();

    /// <summary>Whether two full paths lead to one file, as things stand now.</summary>
    public static bool AreSame(string? first, string? second) =>
        first == second || (first is not null && second is not null && IdentityOf(first).Equals(IdentityOf(second)));

    // macOS has no facts to give, but its real path is in the letter case that the disk holds.
    private static object IdentityOf(string path) =>
        Libc.IsWindows ? ((File.Exists(path) ? WindowsFiles.FinalPath(path) : null) ?? path).ToUpperInvariant()
        : UnixFiles.FactsOf(path, followsLinks: true) is { } facts ? facts.Identity
        : Libc.RealPath(path) ?? path;

    private sealed class SameFile : IEqualityComparer<string>
    {
        public bool Equals(string? x, string? y) => AreSame(x, y);

        public int GetHashCode(string obj) => 0;
    }
}
