namespace Fluidics;

/// <summary>
/// Finds the processes that have a file or a port open. Only Linux tells, and only of those that we may inspect.
/// </summary>
internal static class FileHolders
{
    /// <summary>The other processes, each as in "process 4312 (pwsh)".</summary>
    public static List<string> Of(string path)
    {
        if (!Libc.IsLinux || Libc.RealPath(path) is not { } real)
        {
            return [];
        }

        var self = Libc.RealPath("/proc/self");
        var processes = Entries("/proc").Where(folder => folder != self && Path.GetFileName(folder).All(char.IsDigit));
        return
        [
            .. processes
                .Where(folder => Entries($"{folder}/fd").Any(link => Libc.LinkTarget(link) == real))
                .Select(Describe),
        ];
    }

    private static string Describe(string folder)
    {
        var name = Path.GetFileName(Libc.LinkTarget($"{folder}/exe"));
        return $"process {Path.GetFileName(folder)}{(name is null ? "" : $" ({name})")}";
    }

    private static string[] Entries(string folder)
    {
        try
        {
            return Directory.GetFileSystemEntries(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The process is another user's, or has ended.
            return [];
        }
    }
}
