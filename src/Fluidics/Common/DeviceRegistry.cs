using System.Management.Automation.Runspaces;
using System.Runtime.CompilerServices;
using Fluidics.Simulation;

namespace Fluidics.Commands;

/// <summary>
/// The connected devices of this process. Each belongs to the runspace that connected it and ends with it, but
/// every runspace can find it, so that a stop can come from anywhere. Names are unique within a runspace.
/// </summary>
internal static class DeviceRegistry
{
    private static readonly object Sync = new();
    private static readonly ConditionalWeakTable<Runspace, object> Watched = new();

    // The lookups of each connect and of each piped name, which must not grow with the number of devices.
    private static readonly Dictionary<string, List<Entry>> ByName = new(StringComparer.OrdinalIgnoreCase);
    private static readonly Dictionary<string, List<Entry>> ByRequest = [];
    private static readonly Dictionary<DeviceType, int> DefaultNames = [];
    private static volatile Entry[] _entries = [];

    public static FluidDevice[] All => Where(_ => true);

    public static FluidDevice[] Own => Where(entry => entry.Owner == Runspace.DefaultRunspace);

    /// <summary>This runspace's devices, and those of others whose names it does not use.</summary>
    public static FluidDevice[] Visible
    {
        get
        {
            var taken = new HashSet<string>(Own.Select(device => device.Name), StringComparer.OrdinalIgnoreCase);
            return Where(entry => entry.Owner == Runspace.DefaultRunspace || !taken.Contains(entry.Device.Name));
        }
    }

    /// <summary>This runspace, which from now on frees what it owns when it closes.</summary>
    public static Runspace Owner => (Runspace)Watched.GetValue(Runspace.DefaultRunspace, runspace =>
    {
        runspace.StateChanged += (_, change) =>
        {
            if (change.RunspaceStateInfo.State is RunspaceState.Closed or RunspaceState.Broken)
            {
                Free(runspace);
            }
        };
        return runspace;
    });

    /// <summary>This runspace's device of that name, or else those of other runspaces.</summary>
    public static FluidDevice[] Named(string name) => OwnNamed(name) is { } own ? [own] : [.. Open(ByName, name).Select(entry => entry.Device)];

    public static FluidDevice? OwnNamed(string name) => Open(ByName, name).Find(entry => entry.Owner == Runspace.DefaultRunspace)?.Device;

    /// <summary>The next of Mvp1, Mvp2 and so on that no runspace uses.</summary>
    public static string FreeName(DeviceType type)
    {
        lock (Sync)
        {
            var first = DefaultNames.TryGetValue(type, out var used) ? used + 1 : 1;
            return Enumerable.Range(first, int.MaxValue - first).Select(number => $"{type}{number}").First(IsFree);
        }
    }

    /// <summary>Lists a connected device under its name, which this runspace must not be using.</summary>
    /// <param name="request">What was asked for, by which <see cref="MadeFor"/> finds it again.</param>
    public static void Add(FluidDevice device, string? request = null, bool hasDefaultName = false)
    {
        lock (Sync)
        {
            device.Link.Name = hasDefaultName && !IsFree(device.Name) ? FreeName(device.Type) : device.Name;
            _entries = [.. _entries, new Entry(device, Owner, request ?? "", hasDefaultName)];
            Index(_entries[_entries.Length - 1]);

            // Devices that a script has disposed of itself are dropped now and then.
            if (_entries.Length % 256 == 0)
            {
                Keep(entry => entry.IsOpen);
            }
        }
    }

    public static void Rename(FluidDevice device, string name)
    {
        device.Link.Name = name;
        Keep(entry => entry.IsOpen);
    }

    public static FluidDevice[] MadeFor(string request) => [.. Open(ByRequest, request).Where(entry => entry.Owner == Runspace.DefaultRunspace).Select(entry => entry.Device)];

    /// <summary>Disconnects a device, the modules behind it, and a simulator that was made for it alone.</summary>
    public static void Close(FluidDevice device)
    {
        Array.ForEach(Where(entry => entry.Device.Link.Options.Via == device), Close);
        Keep(entry => entry.Device != device && entry.IsOpen);
        device.Dispose();
        Simulators.Release(Simulators.Of(device));
    }

    /// <summary>Ends all that a runspace connected or started.</summary>
    public static void Free(Runspace owner)
    {
        Array.ForEach(Where(entry => entry.Owner == owner), Close);
        Array.ForEach(Array.FindAll(Simulators.All, simulator => simulator.Owner == owner), simulator => simulator.Dispose());
    }

    private static bool IsFree(string name) => Open(ByName, name).Count == 0;

    private static List<Entry> Open(Dictionary<string, List<Entry>> index, string key)
    {
        lock (Sync)
        {
            return index.TryGetValue(key, out var entries) ? entries.FindAll(entry => entry.IsOpen) : [];
        }
    }

    private static void Keep(Predicate<Entry> stays)
    {
        lock (Sync)
        {
            _entries = Array.FindAll(_entries, stays);
            ByName.Clear();
            ByRequest.Clear();
            DefaultNames.Clear();
            Array.ForEach(_entries, Index);
        }
    }

    private static void Index(Entry entry)
    {
        foreach (var (index, key) in new[] { (ByName, entry.Device.Name), (ByRequest, entry.Request) })
        {
            (index.TryGetValue(key, out var entries) ? entries : index[key] = []).Add(entry);
        }

        DefaultNames.TryGetValue(entry.Device.Type, out var used);
        DefaultNames[entry.Device.Type] = used + (entry.HasDefaultName ? 1 : 0);
    }

    private static FluidDevice[] Where(Func<Entry, bool> fits) => [.. _entries.Where(entry => fits(entry) && entry.IsOpen).Select(entry => entry.Device)];

    private sealed record Entry(FluidDevice Device, Runspace Owner, string Request, bool HasDefaultName)
    {
        public bool IsOpen => Device.State != DeviceState.Closed;
    }
}
