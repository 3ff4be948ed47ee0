using Fluidics.Files;

namespace Fluidics.Rigs;

/// <summary>A checked rig file. Loading one connects to nothing.</summary>
/// <param name="Devices">In the file's order, but with each module after the device that routes to it.</param>
internal sealed record RigFile(string Path, string Text, DataTable Source, IReadOnlyList<RigDevice> Devices)
{
    public const int Version = 1;

    /// <summary>A rig of no devices that has not been written yet.</summary>
    public static RigFile Empty(string path) => Parse(
        DataFile.Format(new DataTable { { "Version", Version }, { "Devices", new DataTable() } }, "A Fluidics rig. Get-Help about_Fluidics_RigFiles describes the keys."),
        path);

    public static RigFile Load(string path) => Parse(TextFile.Read(path, DataFile.MaxMegabytes), path);

    public static RigFile Parse(string text, string path)
    {
        var problems = new DataProblems(path);
        var source = DataFile.Parse(text, problems);
        if (source["Devices"] is null && Spelling.Nearest("Devices", source.Select(entry => entry.Key)) is null)
        {
            throw problems.Fatal(source.Place, "There is no Devices table, so this is not a rig file. Export-FluidRig writes one.");
        }

        problems.Version(source, Version);
        problems.Table(source, "Version", "Note", "Devices");
        problems.Text(source["Note"]);
        var entries = problems.Table(problems.Required(source, "Devices")) ?? [];
        foreach (var entry in entries.Where(entry => entry.Key.Length == 0 || entry.Key != entry.Key.Trim() || entry.Key.Any(c => char.IsControl(c) || c is '*' or '?' or '[' or ']')))
        {
            problems.Add(entry.Place, "A device's name cannot be empty, hold a wildcard (* ? [ ]) or have a space at either end. Rename it.");
        }

        var rig = new RigFile(path, text, source, [.. entries.Select(entry => RigDevice.Read(entry, problems)).OfType<RigDevice>().OrderBy(device => device.Via is not null)]);
        rig.CheckRoutes(entries, problems);
        rig.CheckPlaces(problems);
        problems.ThrowIfAny();
        return rig;
    }

    /// <summary>A path that a rig file gives, which counts from that file's folder and may use either slash.</summary>
    public static string Beside(string rigPath, string path) => path.Trim().Length == 0 || path.Any(c => char.IsControl(c) || c is '"' or '<' or '>' or '|')
        ? throw Require.Invalid($"{Require.Quote(path)} is not a path. Give one such as 'logs/hub.jsonl'.")
        : System.IO.Path.Combine(System.IO.Path.GetDirectoryName(rigPath) ?? "", path.Replace('\\', System.IO.Path.DirectorySeparatorChar));

    public RigDevice? Find(string name) => Devices.FirstOrDefault(device => device.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <summary>The port that the device's bytes go through.</summary>
    public string PortOf(RigDevice device) => (device.Via is { } via ? Find(via)! : device).Options.Port!;

    /// <summary>Writes the file again with these values, changing no other line. Text that would not load is never written.</summary>
    public void Save(DataTable wanted)
    {
        var text = DataEditor.Update(Text, Source, wanted);
        if (text != Text || !File.Exists(Path))
        {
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

    private void CheckRoutes(DataTable entries, DataProblems problems)
    {
        foreach (var module in Devices.Where(device => device.Via is not null))
        {
            var via = module.Via!.Trim();
            var problem = module.Family.Router is not { } router ? $"The {module.Family.Title} cannot be reached through another device. Give its own Port instead of Via."
                : entries.Find(via) is null ? $"The rig has no device {Require.Quote(via)}. {(Spelling.Nearest(via, entries.Select(entry => entry.Key)) is { } nearest ? $"Did you mean '{nearest}'?" : "Add it.")}"
                : Find(via) is { } found && found.Family.Type != router ? $"{found.Name} is of type {found.Family.Type}. Name a device of type {router}."
                : null;
            if (problem is not null)
            {
                problems.Add(module.Source["Via"]!, problem);
            }
        }
    }

    private void CheckPlaces(DataProblems problems)
    {
        var taken = new Dictionary<string, RigDevice>(StringComparer.OrdinalIgnoreCase);
        foreach (var device in Devices.Where(device => device.Via is not null || device.Options.Port is not null))
        {
            if (device.Source["Address"] is not null && device.Options.Address is null)
            {
                continue;
            }

            var place = device.Via is null ? $"{device.Options.Port} {device.Family.UnitKey(device.Family.Complete(device.Options))}" : $"{device.Via} {device.Options.SerialNumber}";
            if (taken.TryGetValue(place, out var first))
            {
                problems.Add(device.Source, $"This is the same unit as {first.Name} on line {first.Source.Place.Line}. Give it its own port, address or serial number.");
            }
            else
            {
                taken[place] = device;
            }
        }
    }
}
