using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using Fluidics.Lines;

namespace Fluidics;

/// <summary>
/// One physical device on a bus, shared by every connection to it. The locks are taken in the order
/// <see cref="Changes"/>, <see cref="Frames"/>, then the bus's gate.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Tokens of the source outlive any point at which it could be disposed, and it has no timer.")]
internal sealed class Unit
{
    private readonly ConcurrentDictionary<Type, object> _state = new();
    private readonly ConcurrentDictionary<Unit, bool> _routed = new();
    private CancellationTokenSource _epoch = new();
    private int _connections;

    /// <summary>Raised on the stopping thread, just before any unit's work is cancelled.</summary>
    public static event Action<Unit>? Cancelling;

    /// <summary>Held for a whole change, its wait included.</summary>
    public Gate Changes { get; } = new();

    /// <summary>Held for each exchange, or for a run of them that nothing else to this unit may come between.</summary>
    public Gate Frames { get; } = new();

    /// <summary>Cancelled by the next stop.</summary>
    public CancellationToken Epoch => Volatile.Read(ref _epoch).Token;

    /// <summary>The terms of the thread that holds <see cref="Changes"/>.</summary>
    public (CancellationToken Epoch, bool IsUrgent) Holder { get; set; }

    public int Connections => _connections;

    public bool IsUrgentHere => Changes.IsMine && Holder.IsUrgent;

    /// <summary>The epoch that binds this thread. A change keeps the one it began in, so it sends nothing after a stop.</summary>
    public CancellationToken EpochHere => Changes.IsMine ? Holder.Epoch : Epoch;

    /// <summary>What a driver has learned about the unit or must remember of it, such as a sequence number.</summary>
    public T State<T>()
        where T : class, new() => (T)_state.GetOrAdd(typeof(T), static _ => new T());

    /// <summary>Has a stop of this unit also cancel the work of a module behind it.</summary>
    public void Routes(Unit module) => _routed[module] = true;

    public void Connected(int change) => Interlocked.Add(ref _connections, change);

    /// <summary>Cancels all work that has begun or is queued.</summary>
    public void CancelWork()
    {
        Cancelling?.Invoke(this);
        Interlocked.Exchange(ref _epoch, new CancellationTokenSource()).Cancel();
        foreach (var module in _routed.Keys)
        {
            module.CancelWork();
        }
    }

    /// <summary>Runs <paramref name="work"/> as a change that goes ahead of all others and that no stop cancels.</summary>
    public void RunUrgently(Action<CancellationToken> work, CancellationToken cancel)
    {
        using var pass = Changes.Enter(isUrgent: true, cancel);
        var outer = Holder;
        Holder = (CancellationToken.None, true);
        try
        {
            work(cancel);
        }
        finally
        {
            Holder = outer;
        }
    }
}
