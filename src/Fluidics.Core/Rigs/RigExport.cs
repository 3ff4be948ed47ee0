using Fluidics.Files;

namespace Fluidics.Rigs;

/// <summary>Lays what connected devices tell over a rig, and keeps the rest of it.</summary>
internal sealed class RigExport
{
    private static readonly string[] IdentityKeys = ["Port", "Via", "Address", "SerialNumber"];
    private static readonly string[] PlaceKeys = [.. IdentityKeys, "Protocol", "BaudRate", "Parity", "StopBits"];

    private readonly RigFile _rig;
    private readonly RigMatches _matches;
    private readonly Dictionary<FluidDevice, RigDevice> _entries = [];

    /// <param name="devices">The device that routes to a module is exported with it.</param>
    public RigExport(RigFile rig, IEnumerable<FluidDevice> devices)
    {
        _rig = rig;
        Devices =
        [
            .. devices
                .SelectMany(device => new[] { device.Link.Options.Via, device })
                .OfType<FluidDevice>()
                .GroupBy(device => device.Link.Shared)
                .Select(unit => unit.First()),
        ];
        _matches = new RigMatches(rig, Devices);
        foreach (var entry in rig.Devices.Where(entry => _matches[entry.Name] is not null))
        {
            _entries[_matches[entry.Name]!] = entry;
        }

        foreach (var device in Devices.Where(device => !_entries.ContainsKey(device)))
        {
            if (rig.Find(device.Name) is { } other)
            {
                throw device.Link.Fail(
                    FluidError.InvalidArgument,
                    $"{rig.Path} has another device of this name, the {other.Family.Title} on line "
                        + $"{other.Source.Place.Line}. Connect under another name, or replace the file with -Force."
                );
            }
        }
    }

    public IReadOnlyList<FluidDevice> Devices { get; }

    /// <summary>
    /// Throws if a file that is to be replaced describes the real device for which one of these stands in.
    /// </summary>
    public static void RefuseRehearsal(string path, IEnumerable<FluidDevice> devices)
    {
        RigFile old;
        try
        {
            old = RigFile.Load(path);
        }
        catch (FluidException)
        {
            // There is no rig to lose.
            return;
        }

        var matches = new RigMatches(old, devices, simulate: true);
        if (old.Devices.FirstOrDefault(entry => matches[entry.Name] is not null && IsReal(old, entry)) is { } real)
        {
            throw Require.Invalid(
                $"{real.Name} is simulated, and {path} describes the real one, so the file was left as it is. "
                    + "Export a rehearsal to another path."
            );
        }
    }

    /// <summary>
    /// The device's new entry, or null if nothing of it is to be written. It only reads, and may run for several
    /// devices at once.
    /// </summary>
    public DataTable? Capture(FluidDevice device, Action<string> warn, CancellationToken cancel)
    {
        var entry = _entries.TryGetValue(device, out var found) ? found : null;
        var isRealRig = entry is null ? _rig.Devices.Any(other => IsReal(_rig, other)) : IsReal(_rig, entry);
        if (isRealRig && RigMatches.IsSimulated(device.Port))
        {
            warn(
                entry is null
                    ? "It is simulated, so it is not added to a rig of real devices."
                    : "It is simulated, so its entry stays as it is."
            );
            return null;
        }

        var section = device.Link.Family.RigSection;
        var capture = new RigCapture((entry ?? device.RigEntry())?.Wanted, IsSameFile: entry is not null, warn);
        var settings = RigSession.ReadSettings(device, () => section?.Capture(device, capture, cancel), cancel);
        var table = entry is null ? Fresh(device) : Relocate(entry, device, warn);
        return section is null ? table : table.With(section.Key, settings);
    }

    /// <param name="warn">Is told of plumbing that the file does not get.</param>
    public void Save(IEnumerable<(FluidDevice Device, DataTable Entry)> captured, Action<string> warn)
    {
        var wanted = _rig.Source.With(
            "Devices",
            captured.Aggregate((DataTable)_rig.Source["Devices"]!, (devices, pair) =>
                devices.With(NameOf(pair.Device), pair.Entry)
            )
        );
        var arrivals = Devices.Where(device => !_entries.ContainsKey(device));
        foreach (var plumbing in RigAdoption.PlumbingOf(arrivals))
        {
            if (WithPlumbing(wanted, plumbing) is { } plumbed)
            {
                wanted = plumbed;
            }
            else
            {
                warn(
                    $"The routes, feeds, signals and interlocks of {plumbing.Path} are not copied, since the file "
                        + "lacks a device that they name or has its own. Copy those that it needs by hand."
                );
            }
        }

        _rig.Save(wanted);
    }

    /// <summary>Null unless the rig has no plumbing yet, and all of this fits its devices.</summary>
    private DataTable? WithPlumbing(DataTable rig, Plumbing plumbing)
    {
        if (Plumbing.Keys.Any(key => rig[key] is not null))
        {
            return null;
        }

        var plumbed = plumbing.Source.Aggregate(rig, (table, entry) => table.With(entry.Key, entry.Value));

        // A signal's path counts from its rig, and the other program still watches the same file.
        if (Path.GetDirectoryName(plumbing.Path) != Path.GetDirectoryName(_rig.Path))
        {
            plumbed = plumbing.Signals.Aggregate(plumbed, (table, signal) =>
                table.With(["Signals", signal.Name, "Path"], signal.Path)
            );
        }

        try
        {
            RigFile.Parse(DataFile.Format(plumbed, ""), _rig.Path);
            return plumbed;
        }
        catch (FluidException)
        {
            return null;
        }
    }

    private static bool IsReal(RigFile rig, RigDevice entry) => !RigMatches.IsSimulated(rig.PortOf(entry));

    private string NameOf(FluidDevice device) =>
        Devices.First(known => known.Link.Shared == device.Link.Shared) is var listed
        && _entries.TryGetValue(listed, out var entry)
            ? entry.Name
            : listed.Name;

    private DataTable Describe(FluidDevice device) =>
        RigConnection.Describe(device).With("Via", device.Link.Options.Via is { } router ? NameOf(router) : null);

    /// <summary>A new entry, with the names, safe state and note of the rig that the device came from.</summary>
    private DataTable Fresh(FluidDevice device) =>
        new[] { device.Link.Family.NamedParts?.Key, "SafeState", "Note" }
            .OfType<string>()
            .Aggregate(Describe(device).With("ReadOnly", device.Link.Options.ReadOnly ? true : null), (table, key) =>
                table.With(key, device.RigEntry()?.Source[key])
            );

    /// <summary>
    /// The entry with the device's present place. What already says the same stays as the user wrote it, such as a link
    /// to the port.
    /// </summary>
    private DataTable Relocate(RigDevice entry, FluidDevice device, Action<string> warn)
    {
        var differences = RigPlace.Compare(entry, device, _matches).ToList();
        foreach (
            var (setting, was, actual) in differences.Where(difference => IdentityKeys.Contains(difference.Setting))
        )
        {
            var cause = setting == "SerialNumber" ? "It is another unit" : "It is connected somewhere else";
            warn(
                $"{cause} than the file says: {setting} is {actual}, not {was}. "
                    + "The export puts this one, with its settings, in the entry."
            );
        }

        var drift = new HashSet<string>(differences.Select(difference => difference.Setting));
        if (drift.Contains("Port") || drift.Contains("Via"))
        {
            drift.UnionWith(PlaceKeys);
        }

        var now = Describe(device);
        var table = drift.Aggregate(entry.Source, (changed, key) => changed.With(key, now[key]));
        table = now.Where(added => table[added.Key] is null)
            .Aggregate(table, (changed, added) => changed.With(added.Key, added.Value));
        return device.Via is null ? table : table.With("Echo", null);
    }
}
