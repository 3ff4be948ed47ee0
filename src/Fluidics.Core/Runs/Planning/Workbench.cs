using Fluidics.Files;
using Fluidics.Rigs;

namespace Fluidics.Runs;

/// <summary>All that the Device column of a protocol may name: devices, routes and signals.</summary>
internal sealed class Workbench
{
    private const int Listed = 20;

    private readonly Dictionary<string, RunTarget> _devices = new(StringComparer.OrdinalIgnoreCase);
    private readonly ILookup<string, (object Item, Plumbing Rig)> _plumbed;
    private readonly string? _rigPath;

    private Workbench(IEnumerable<RunTarget> devices, Plumbing[] rigs, string? rigPath)
    {
        (Rigs, _rigPath) = (rigs, rigPath);
        foreach (var device in devices)
        {
            _devices[device.Name] = device;
        }

        _plumbed = rigs.SelectMany(rig =>
                rig.Routes.Select(route => (route.Name, Item: (object)route, Rig: rig))
                    .Concat(rig.Signals.Select(signal => (signal.Name, Item: (object)signal, Rig: rig)))
            )
            .ToLookup(named => named.Name, named => (named.Item, named.Rig), StringComparer.OrdinalIgnoreCase);
    }

    public IReadOnlyList<Plumbing> Rigs { get; }

    public IEnumerable<RunTarget> Devices => _devices.Values;

    /// <summary>False for the bench of a rig file that is only read.</summary>
    public bool IsConnected => _rigPath is null;

    public static Workbench Of(IEnumerable<FluidDevice> devices)
    {
        var all = devices.ToList();
        return new Workbench(all.Select(RunTarget.Of), RigAdoption.PlumbingOf(all), null);
    }

    public static Workbench Of(RigFile rig) =>
        new(rig.Devices.Select(RunTarget.Of), rig.Plumbing.Text.Length > 0 ? [rig.Plumbing] : [], rig.Path);

    public RunTarget? Device(string name) => _devices.TryGetValue(name, out var device) ? device : null;

    /// <summary>All that has a name, each with the rig that it is from unless it is a device.</summary>
    public (object Item, Plumbing? Rig)[] Named(string name) =>
        [
            .. Device(name) is { } device ? [(device, null)] : Array.Empty<(object, Plumbing?)>(),
            .. _plumbed[name].Select(named => (named.Item, (Plumbing?)named.Rig)),
        ];

    public (Route Route, Plumbing Rig) FindRoute(string name) =>
        Find(name.Trim(), "route") is (Route route, { } rig)
            ? (route, rig)
            : throw Require.Invalid(Missing(name, "route"));

    /// <summary>The <see cref="RunTarget"/>, <see cref="Route"/> or <see cref="Signal"/> of a name.</summary>
    /// <param name="kind">What the row's action needs, for the message if there is none.</param>
    public (object Item, Plumbing? Rig) Find(string name, string kind)
    {
        var found = Named(name);
        return found switch
        {
            [var only] => only,
            [] => throw Require.Invalid(Missing(name, kind)),
            _ => throw Require.Invalid(
                $"{Require.Quote(name)} means several things here: "
                    + string.Join(" and ", found.Select(one => one.Rig is null ? "a device" : $"one in {one.Rig.Path}"))
                    + ". Rename one of them."
            ),
        };
    }

    /// <summary>The device of a step of a rig, which must be the one that was connected from that rig.</summary>
    public RunTarget DeviceOf(RigStep step, Plumbing? rig) =>
        Device(step.Device) switch
        {
            { IsReadOnly: true } device => throw Require.Invalid(ReadOnly(device)),
            { } device
                when rig is null
                    || device.Device is null
                    || FilePaths.AreSame(device.Device.RigEntry()?.Plumbing?.Path, rig.Path) => device,
            _ => throw Require.Invalid(
                $"The step {Require.Quote(step.Text)} needs {step.Device}, which is not connected from {rig?.Path}. "
                    + "Run Connect-FluidRig again."
            ),
        };

    /// <summary>What the Action column may say of a device, a route or a signal.</summary>
    public static string[] ActionsOf(object item) =>
        item switch
        {
            RunTarget { Family: var family } =>
            [
                .. family.Actions.Select(kind => kind.Name),
                .. family.Parts.Pump is null ? Array.Empty<string>() : [RowWords.Dose],
                RowWords.WaitFor,
            ],
            Route => [RowWords.Select, RowWords.Dose],
            _ => [RowWords.Signal, RowWords.WaitFor],
        };

    public static string ReadOnly(RunTarget device) =>
        $"{device.Name} is read-only. Connect it without ReadOnly to change it.";

    private string Missing(string name, string kind)
    {
        var known = kind switch
        {
            "route" => Rigs.SelectMany(rig => rig.Routes).Select(route => route.Name).ToList(),
            "signal" => [.. Rigs.SelectMany(rig => rig.Signals).Select(signal => signal.Name)],
            _ => [.. _devices.Keys],
        };
        var names = string.Join(", ", known.Take(Listed)) + (known.Count > Listed ? " and more" : "");
        var hint =
            name.Contains('{') ? " Braces are filled in only by Import-FluidProtocol -ForEach."
            : known.Count > Listed && Spelling.Nearest(name, known) is { } nearest ? $" Did you mean '{nearest}'?"
            : "";
        var advice =
            _rigPath is not null ? $"in {_rigPath}. It has {(known.Count > 0 ? names : "none")}."
            : kind != "device" && known.Count > 0 ? $"in the connected rig. Use one of {names}."
            : kind != "device" ? "known. It comes from a rig file, so add it there and run Connect-FluidRig."
            : known.Count > 0 ? $"connected. Connect it with that -Name, or use one of {names}."
            : "connected, nor is any other. Run Connect-FluidDevice or Connect-FluidRig first.";
        return $"No {kind} {Require.Quote(name)} is {advice}{hint}";
    }
}
