namespace Fluidics.Runs;

/// <summary>The folder in which the runs of this user on this machine are listed. No other user can enter it.</summary>
internal static class RunFolder
{
    /// <summary>
    /// How long the files of a run that has gone are left for a shell that may still be waiting on them.
    /// </summary>
    private static readonly TimeSpan Keep = TimeSpan.FromMinutes(1);

    /// <summary>
    /// The first choice on Linux. It depends on no variable, so a scheduled job and a login find the same folder.
    /// </summary>
    private static string SharedTemp => $"/tmp/fluidics-runs-{UnixFiles.UserId}";

    /// <summary>A home folder may be shared between machines, so the machine is part of the name.</summary>
    private static string InProfile =>
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "Fluidics",
            $"runs-{Environment.MachineName}"
        );

    /// <summary>
    /// A folder to use in place of the usual ones, by which tests keep clear of the user's real runs.
    /// </summary>
    public static string? Substitute { get; set; }

    /// <summary>Makes the folder if need be, and returns its path.</summary>
    public static string Prepare()
    {
        if (Substitute is not null)
        {
            return Directory.CreateDirectory(Substitute).FullName;
        }

        if (Libc.IsLinux)
        {
            // Another user may have taken the name.
            UnixFiles.MakePrivateFolder(SharedTemp);
            if (UnixFiles.IsPrivateFolder(SharedTemp))
            {
                return SharedTemp;
            }
        }

        var folder = Path.IsPathRooted(InProfile) ? InProfile : throw new IOException("This user has no home folder.");
        Directory.CreateDirectory(Libc.IsWindows ? folder : Path.GetDirectoryName(folder));
        if (!Libc.IsWindows)
        {
            UnixFiles.MakePrivateFolder(folder);
        }

        return folder;
    }

    /// <summary>The runs that are going on, oldest process first. It clears away what dead ones have left.</summary>
    public static List<FluidRun> List()
    {
        string[] folders =
            Substitute is not null ? [Substitute]
            : Libc.IsLinux && UnixFiles.IsPrivateFolder(SharedTemp) ? [SharedTemp, InProfile]
            : [InProfile];
        var runs = new List<FluidRun>();
        foreach (var folder in folders.Where(folder => Path.IsPathRooted(folder) && Directory.Exists(folder)))
        {
            RunFiles.Try(() => runs.AddRange(List(folder)));
        }

        return
        [
            .. runs.OrderBy(run => run.ProcessId)
                .ThenBy(run => run.Id.Length)
                .ThenBy(run => run.Id, StringComparer.Ordinal),
        ];
    }

    private static IEnumerable<FluidRun> List(string folder)
    {
        foreach (var group in Directory.GetFiles(folder).GroupBy(file => Path.GetFileName(file).Split('.')[0]))
        {
            var files = new RunFiles(Path.Combine(folder, group.Key));

            // The status is written once the lock is held, so looking at the lock cannot get in the run's way.
            if (Read(files, group.Contains(files.Status) || group.Count() > 1) is { } run && files.IsAlive)
            {
                yield return run;
            }
            else if (group.All(file => DateTime.UtcNow - File.GetLastWriteTimeUtc(file) > Keep) && !files.IsAlive)
            {
                group.ToList().ForEach(file => RunFiles.Try(() => File.Delete(file)));
            }
        }
    }

    // On Windows the file is away for a moment while it is being replaced.
    private static FluidRun? Read(RunFiles files, bool isExpected)
    {
        for (var tries = isExpected && Libc.IsWindows ? 5 : 1; ; Thread.Sleep(10))
        {
            var run = RunFiles.Read(files.Status) is { } text ? FluidRun.Parse(files, text) : null;
            if (run is not null || --tries == 0)
            {
                return run;
            }
        }
    }
}
