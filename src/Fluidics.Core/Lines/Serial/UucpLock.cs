using System.Text;

namespace Fluidics.Lines;

/// <summary>
/// The lock files by which minicom, cu and their like claim a port. Some take no other lock, so the port would open.
/// </summary>
internal static class UucpLock
{
    private const int LongestContent = 64;

    public static IReadOnlyList<string> UsualFolders { get; } =
    ["/run/lock", "/var/lock", "/var/spool/lock", "/var/spool/uucp"];

    /// <summary>Throws <see cref="FluidError.PortBusy"/> if a lock file claims the port for a living process.</summary>
    public static void ThrowIfHeld(string port, IEnumerable<string> folders)
    {
        var names = new[] { port, Libc.RealPath(port) ?? port }.SelectMany(NamesOf).Distinct().ToList();
        var files = folders.SelectMany(folder => names.Select(name => Path.Combine(folder, $"LCK..{name}")));
        foreach (var file in files.Where(File.Exists))
        {
            var owner = OwnerOf(file);
            if (owner is null || (owner != Libc.ProcessId && Libc.IsAlive(owner.Value)))
            {
                throw new FluidException(
                    FluidError.PortBusy,
                    $"Another program holds {port}: the lock file {file} "
                        + (owner is null ? "claims it" : $"names process {owner}")
                        + ". Close that program. If none is using the port, delete the file."
                );
            }
        }
    }

    // Programs differ on a port in a folder below /dev: pts/3 is locked as 3 or as pts_3.
    private static string[] NamesOf(string path) =>
        path.StartsWith("/dev/", StringComparison.Ordinal)
            ? [Path.GetFileName(path), path.Substring("/dev/".Length).Replace('/', '_')]
            : [Path.GetFileName(path)];

    /// <summary>The process id, as text or in the older form of four bytes. Null if it cannot be read.</summary>
    private static int? OwnerOf(string file)
    {
        try
        {
            // Anybody can write to these folders, and opening a pipe, which has no length, would never return.
            if (Libc.LinkTarget(file) is not null || new FileInfo(file).Length == 0)
            {
                return null;
            }

            using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var bytes = new byte[LongestContent];
            var count = stream.Read(bytes, 0, bytes.Length);
            var words = Encoding
                .ASCII.GetString(bytes, 0, count)
                .Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
            var owner =
                words is [var first, ..] && Numbers.TryParseDigits(first, out var number) ? number
                : count == sizeof(int) ? BitConverter.ToInt32(bytes, 0)
                : 0;
            return owner > 0 ? owner : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
