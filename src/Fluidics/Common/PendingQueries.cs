using System.Runtime.CompilerServices;

namespace Fluidics.Commands;

/// <summary>
/// Keeps a script's order: a change waits for the queries that its thread has left running on that device.
/// </summary>
internal static class PendingQueries
{
    [ThreadStatic]
    private static ConditionalWeakTable<FluidDevice, Task>? _last;

    public static void Add(FluidDevice device, Task query)
    {
        (_last ??= new()).Remove(device);
        _last.Add(device, query);
    }

    public static void Await(FluidDevice device, CancellationToken cancel)
    {
        if (_last is not null && _last.TryGetValue(device, out var query))
        {
            Task.WaitAny([query], cancel);
            _last.Remove(device);
        }
    }
}
