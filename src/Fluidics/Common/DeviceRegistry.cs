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

    private static readonly LinkedList<Entry> Entries = [];

    // The lookups of each connect, disconnect and piped name, which must not grow with the number of devices.
    private static readonly Dictionary<FluidDevice, LinkedListNode<Entry>> ByDevice = [];
    private static readonly Index<string> ByName = new(entry => entry.Device.Name, StringComparer.OrdinalIgnoreCase);
    private static readonly Index<string> ByRequest = new(entry => entry.Request);
    private static readonly Index<FluidDevice> ByRouter = new(entry => entry.Device.Link.Options.Via);
    private static readonly Dictionary<DeviceType, int> DefaultNames = [];
    private static bool _hasShrunk;

    public static FluidDevice[] All => Where(_ => true);

    public static FluidDevice[] Own => [.. OwnOfKind<FluidDevice>()];

    /// <summary>This runspace's devices, and those of others whose names it does not use.</summary>
    public static FluidDevice[] Visible
    {
        get
        {
            var taken = new HashSet<string>(Own.Select(device => device.Name), StringComparer.OrdinalIgnoreCase);
            return Where(entry => entry.IsOwn || !taken.Contains(entry.Device.Name));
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
    public static FluidDevice[] Named(string name) =>
        OwnNamed(name) is { } own ? [own] : [.. ByName.Open(name).Select(entry => entry.Device)];

    public static FluidDevice? OwnNamed(string name) => ByName.Open(name).Find(entry => entry.IsOwn)?.Device;

    public static List<T> OwnOfKind<T>()
    {
        var devices = new List<T>();
        lock (Sync)
        {
            foreach (var entry in Entries)
            {
                if (entry is { IsOwn: true, IsOpen: true, Device: T device })
                {
                    devices.Add(device);
                }
            }
        }

        return devices;
    }

    /// <summary>The next of Mvp1, Mvp2 and so on that no runspace uses.</summary>
    public static string FreeName(DeviceType type)
    {
        lock (Sync)
        {
            if (_hasShrunk)
            {
                DropDisposed();
            }

            var first = DefaultNames.TryGetValue(type, out var used) ? used + 1 : 1;
            return Enumerable.Range(first, int.MaxValue - first).Select(number => $"{type}{number}").First(IsFree);
        }
    }

    /// <summary>Lists a connected device under its name, which this runspace must not be using.</summary>
    /// <param name="request">What was asked for, by which <see cref="MadeFor"/> finds it again.</param>
    /// <param name="isWhatIf">Whether a script that runs under -WhatIf has connected it.</param>
    public static void Add(
        FluidDevice device,
        string? request = null,
        bool hasDefaultName = false,
        bool isWhatIf = false
    )
    {
        lock (Sync)
        {
            device.Link.Name = hasDefaultName && !IsFree(device.Name) ? FreeName(device.Type) : device.Name;
            var entry = new Entry(device, Owner, request, hasDefaultName, isWhatIf);
            ByDevice[device] = Entries.AddLast(entry);
            ByName.Add(entry);
            ByRequest.Add(entry);
            ByRouter.Add(entry);
            CountDefaultName(entry, 1);
            if (Entries.Count % 256 == 0)
            {
                DropDisposed();
            }
        }
    }

    public static void Rename(FluidDevice device, string name)
    {
        lock (Sync)
        {
            var entry = ByDevice.TryGetValue(device, out var node) ? node.Value : null;
            if (entry is not null)
            {
                ByName.Remove(entry);
            }

            device.Link.Name = name;
            if (entry is not null)
            {
                ByName.Add(entry);
            }
        }
    }

    public static FluidDevice[] MadeFor(string request) =>
        [.. ByRequest.Open(request).Where(entry => entry.IsOwn).Select(entry => entry.Device)];

    public static bool WasConnectedUnderWhatIf(FluidDevice device)
    {
        lock (Sync)
        {
            return ByDevice.TryGetValue(device, out var node) && node.Value.IsWhatIf;
        }
    }

    public static FluidDevice[] Behind(FluidDevice router) => [.. ByRouter.Open(router).Select(entry => entry.Device)];

    /// <summary>
    /// Disconnects devices, the modules behind them, and simulators that were made for them alone. Those that have to
    /// be stopped first are stopped together.
    /// </summary>
    public static void Close(IEnumerable<FluidDevice> devices, CancellationToken cancel)
    {
        var all = devices.SelectMany(device => Behind(device).Append(device)).Distinct().ToList();
        Departure.Prepare(all.Select(device => device.Link), cancel);
        foreach (var device in all)
        {
            Remove(device);
            device.Dispose();
            Simulators.Release(Simulators.Of(device));
        }
    }

    /// <summary>Ends all that a runspace connected or started.</summary>
    public static void Free(Runspace owner)
    {
        Close(Where(entry => entry.Owner == owner), CancellationToken.None);
        DropDisposed();
        Array.ForEach(Array.FindAll(Simulators.All, simulator => simulator.Owner == owner), simulator =>
            simulator.Dispose()
        );
    }

    private static bool IsFree(string name) => ByName.Open(name).Count == 0;

    private static void Remove(FluidDevice device)
    {
        lock (Sync)
        {
            if (ByDevice.TryGetValue(device, out var node))
            {
                ByDevice.Remove(device);
                Entries.Remove(node);
                ByName.Remove(node.Value);
                ByRequest.Remove(node.Value);
                ByRouter.Remove(node.Value);
                CountDefaultName(node.Value, -1);
                _hasShrunk = true;
            }
        }
    }

    // Devices that a script has disposed of itself are dropped now and then, which frees their default names.
    private static void DropDisposed()
    {
        lock (Sync)
        {
            Entries.Where(entry => !entry.IsOpen).ToList().ForEach(entry => Remove(entry.Device));
            _hasShrunk = false;
        }
    }

    private static void CountDefaultName(Entry entry, int change)
    {
        DefaultNames.TryGetValue(entry.Device.Type, out var used);
        DefaultNames[entry.Device.Type] = used + (entry.HasDefaultName ? change : 0);
    }

    private static FluidDevice[] Where(Func<Entry, bool> fits)
    {
        lock (Sync)
        {
            return [.. Entries.Where(entry => fits(entry) && entry.IsOpen).Select(entry => entry.Device)];
        }
    }

    private sealed record Entry(FluidDevice Device, Runspace Owner, string? Request, bool HasDefaultName, bool IsWhatIf)
    {
        public bool IsOpen => Device.State != DeviceState.Closed;

        public bool IsOwn => Owner == Runspace.DefaultRunspace;
    }

    /// <summary>The entries by a key that several may share, and that some lack.</summary>
    private sealed class Index<TKey>(Func<Entry, TKey?> keyOf, IEqualityComparer<TKey>? comparer = null)
        where TKey : class
    {
        private readonly Dictionary<TKey, List<Entry>> _entries = new(comparer);

        public List<Entry> Open(TKey key)
        {
            lock (Sync)
            {
                return _entries.TryGetValue(key, out var entries) ? entries.FindAll(entry => entry.IsOpen) : [];
            }
        }

        public void Add(Entry entry)
        {
            if (keyOf(entry) is { } key)
            {
                (_entries.TryGetValue(key, out var entries) ? entries : _entries[key] = []).Add(entry);
            }
        }

        public void Remove(Entry entry)
        {
            if (
                keyOf(entry) is { } key
                && _entries.TryGetValue(key, out var entries)
                && entries.Remove(entry)
                && entries.Count == 0
            )
            {
                _entries.Remove(key);
            }
        }
    }
}
