using System.Collections.Concurrent;

namespace Fluidics.Rigs;

/// <summary>
/// Reaches a rig's devices: those that are connected as they are, and the others by connections that end with the
/// session unless they are kept. Entries on different ports may be worked on at once.
/// </summary>
/// <param name="simulate">Keeps to simulated devices.</param>
/// <param name="prepare">Sees an entry's options before it is connected, to put a simulator behind them.</param>
internal sealed class RigSession(
    RigFile rig,
    IEnumerable<FluidDevice> connected,
    bool simulate,
    Action<RigDevice, ConnectionOptions> prepare
) : IDisposable
{
    private readonly RigMatches _matches = new(rig, connected, simulate);
    private readonly ConcurrentDictionary<string, FluidDevice> _opened = new();
    private readonly ConcurrentDictionary<string, FluidException> _failed = new();
    private readonly ConcurrentDictionary<FluidDevice, bool> _kept = new();

    public RigFile Rig => rig;

    /// <summary>The device that was connected for this entry before the session, if any.</summary>
    public FluidDevice? Connected(RigDevice entry) => _matches[entry.Name];

    /// <summary>Whether a simulator takes the place of the entry's real device.</summary>
    public bool IsStandIn(RigDevice entry) =>
        simulate
        || (
            RigMatches.IsSimulated((Connected(entry) ?? _matches[entry.Via ?? ""])?.Port)
            && !RigMatches.IsSimulated(rig.PortOf(entry))
        );

    /// <summary>The entry's device. One that is connected under its name but may be another unit is refused.</summary>
    public FluidDevice Reach(RigDevice entry, CancellationToken cancel)
    {
        if (Connected(entry) is not { } device)
        {
            return Open(entry, cancel);
        }

        var drift = Misplaced(entry, device);
        var doubt = drift.Find(difference => difference.Setting == "SerialNumber")
            ?? (
                entry.Options.SerialNumber is null
                    ? drift.Find(difference => difference.Setting is "Port" or "Via" or "Address")
                    : null
            );
        return doubt is null
            ? device
            : throw device.Link.Fail(
                FluidError.WrongDevice,
                $"Its {doubt.Setting} is {doubt.Actual}, and the rig's {entry.Name} has {doubt.Expected}, "
                    + "so it may be another unit and was left alone. "
                    + "Disconnect it, or bring the file up to date with Export-FluidRig."
            );
    }

    /// <summary>How a connected device's place and line differ from its entry.</summary>
    public List<RigDrift> Misplaced(RigDevice entry, FluidDevice device) =>
        IsStandIn(entry) || device != Connected(entry) ? [] : [.. RigPlace.Compare(entry, device, _matches)];

    /// <summary>
    /// Every difference between the entry and its device. One that cannot be reached or read differs in its Connection.
    /// </summary>
    public IReadOnlyList<RigDifference> Test(RigDevice entry, CancellationToken cancel)
    {
        var drift = new List<RigDrift>();
        try
        {
            var device = Connected(entry) ?? Open(entry, cancel);
            drift.AddRange(Misplaced(entry, device));
            drift.AddRange(Plan(entry, device, cancel).SelectMany(change => change.Drift));
        }
        catch (FluidException error)
        {
            drift.Add(
                error.Error == FluidError.WrongDevice && OtherSerialNumber(entry, cancel) is { } serial
                    ? new RigDrift("SerialNumber", entry.Options.SerialNumber!, serial)
                    : new RigDrift("Connection", nameof(DeviceState.Connected), $"{error.Error}: {error.Reason}")
            );
        }

        return [.. drift.Select(difference => new RigDifference(entry.Name, difference))];
    }

    /// <summary>The changes that would make the device as its entry wants it. It only reads.</summary>
    public static IReadOnlyList<RigChange> Plan(RigDevice entry, FluidDevice device, CancellationToken cancel) =>
        device.RetryAfterStop(
            () => ReadSettings(device, () => entry.Wanted?.Compare(device, cancel).ToList() ?? [], cancel),
            cancel
        );

    /// <summary>Runs a reading of settings. A device with none to read must still show that it is there.</summary>
    public static T ReadSettings<T>(FluidDevice device, Func<T> read, CancellationToken cancel)
    {
        var answers = device.Link.Statistics.Answers;
        var settings = read();
        if (device.Link.Statistics.Answers == answers)
        {
            device.GetSummary(cancel);
        }

        return settings;
    }

    /// <summary>Leaves a connection of this session open.</summary>
    public void Keep(FluidDevice device) => _kept[device] = true;

    public void Dispose()
    {
        foreach (
            var device in _opened
                .Values.Where(device => !_kept.ContainsKey(device))
                .OrderBy(device => device.Via is null)
        )
        {
            device.Dispose();
        }
    }

    private FluidDevice Open(RigDevice entry, CancellationToken cancel)
    {
        if (_failed.TryGetValue(entry.Name, out var failure))
        {
            throw failure;
        }

        try
        {
            return _opened.GetOrAdd(entry.Name, _ => FluidDevice.Connect(OptionsFor(entry, cancel), cancel));
        }
        catch (FluidException error)
        {
            _failed[entry.Name] = error.At(entry.Name, rig.PortOf(entry));
            throw;
        }
    }

    private ConnectionOptions OptionsFor(RigDevice entry, CancellationToken cancel)
    {
        // A connection that ends with the session must not stop the device.
        var options = entry.Options.Copy();
        options.StopOnExit = false;
        try
        {
            options.Via = entry.Via is { } via ? Reach(rig.Find(via)!, cancel) : null;
        }
        catch (FluidException error)
        {
            throw new FluidException(
                error.Error,
                $"It is behind {entry.Via}, which cannot be reached. {error.Reason}",
                error
            );
        }

        options.Port = simulate && entry.Via is null ? rig.StandInPortOf(entry) : options.Port;
        prepare(entry, options);
        return options;
    }

    /// <summary>The serial number of a device of the right type that answers in the entry's place.</summary>
    private string? OtherSerialNumber(RigDevice entry, CancellationToken cancel)
    {
        if (
            entry.Via is not null
            || entry.Options.SerialNumber is null
            || IsStandIn(entry)
            || Connected(entry) is not null
        )
        {
            return null;
        }

        try
        {
            var options = entry.Options.Copy();
            (options.SerialNumber, options.StopOnExit) = (null, false);
            using var other = FluidDevice.Connect(options, cancel);
            return other.SerialNumber;
        }
        catch (FluidException)
        {
            return null;
        }
    }
}
