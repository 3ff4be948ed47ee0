using Fluidics.Files;

namespace Fluidics.Rigs;

/// <summary>A checked rig file. Loading one connects to nothing.</summary>
/// <param name="Devices">In the file's order, but with each module after the device that routes to it.</param>
internal sealed record RigFile(
    string Path,
    string Text,
    DataTable Source,
    IReadOnlyList<RigDevice> Devices,
    Plumbing Plumbing
)
{
    public const int Version = 1;

    public static RigFile Load(string path) => Parse(TextFile.Read(path, DataFile.MaxMegabytes), path);

    /// <summary>
    /// The rig to export over: one of no devices where there is no file, an empty one, or one to
    /// <paramref name="replace"/>.
    /// </summary>
    public static RigFile LoadForUpdate(string path, bool replace)
    {
        try
        {
            var text = replace || !File.Exists(path) ? "" : TextFile.Read(path, DataFile.MaxMegabytes);
            var empty = new DataTable { { "Version", Version }, { "Devices", new DataTable() } };
            return Parse(
                string.IsNullOrWhiteSpace(text)
                    ? DataFile.Format(empty, "A Fluidics rig. Get-Help about_Fluidics_RigFiles describes the keys.")
                    : text,
                path
            );
        }
        catch (FluidException error)
        {
            throw new FluidException(
                error.Error,
                $"{error.Reason}{Environment.NewLine}The file was left as it is. Mend it, or replace it with -Force.",
                error
            );
        }
    }

    public static RigFile Parse(string text, string path)
    {
        var problems = new DataProblems(path);
        var source = DataFile.Parse(text, problems);
        problems.Version(source, Version);
        if (source["Devices"] is null && Spelling.Nearest("Devices", source.Select(entry => entry.Key)) is null)
        {
            throw new DataProblems(path).Fatal(
                source.Place,
                "There is no Devices table, so this is not a rig file. Export-FluidRig writes one."
            );
        }

        problems.Table(source, ["Version", "Note", "Devices", .. Plumbing.Keys]);
        problems.Text(source["Note"]);
        var entries = problems.Table(problems.Required(source, "Devices")) ?? [];
        RigDevice[] devices =
        [
            .. entries
                .Select(entry => RigDevice.Read(entry, problems))
                .OfType<RigDevice>()
                .OrderBy(device => device.Via is not null),
        ];
        var plumbing = Plumbing.Read(source, entries, devices, problems);
        var rig = new RigFile(
            path,
            text,
            source,
            [.. devices.Select(device => device with { Plumbing = plumbing })],
            plumbing
        );
        RigLayout.Check(rig, entries, problems);
        problems.ThrowIfAny();
        return rig;
    }

    public RigDevice? Find(string name) =>
        Devices.FirstOrDefault(device => device.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <summary>The port that the device's bytes go through.</summary>
    public string PortOf(RigDevice device) => (device.Via is { } via ? Find(via)! : device).Options.Port!;

    /// <summary>
    /// The simulator that stands in for the device's port. Each serves one family, so a second family on a port gets
    /// its own.
    /// </summary>
    public string StandInPortOf(RigDevice device)
    {
        var port = device.Options.Port!;
        var first = Devices.First(other => port.Equals(other.Options.Port, StringComparison.OrdinalIgnoreCase));
        return RigMatches.IsSimulated(port)
            ? port
            : $"sim://{port}{(first.Family == device.Family ? "" : $"-{device.Family.Type}")}";
    }

    /// <summary>
    /// Writes the file again with these values, changing no other line. Text that would not load is never written.
    /// </summary>
    public void Save(DataTable wanted)
    {
        var text = DataEditor.Update(Text, Source, wanted);
        if (text != Text)
        {
            if (new FileInfo(Path) is { Exists: true, IsReadOnly: true })
            {
                throw new FluidException(
                    FluidError.InvalidFile,
                    $"Cannot write {Path}: it is read-only. Allow writing to it, or use a copy."
                );
            }

            Parse(text, Path);
            TextFile.Write(Path, text);
        }
    }

    /// <summary>Notes a receipt in the file as it is now, since it may have been edited during the change.</summary>
    public void Record(RigDevice device, RigReceipt receipt)
    {
        var now = Load(Path);
        if (now.Find(device.Name) is not null)
        {
            now.Save(now.Source.With(["Devices", device.Name, .. receipt.Keys], receipt.Value));
        }
    }
}
