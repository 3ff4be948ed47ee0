using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using Fluidics.Lines;
using Fluidics.Timing;

namespace Fluidics;

/// <summary>
/// One physical unit on a bus, shared by every connection to it. The locks are taken in the order
/// <see cref="ChangeLock"/>, <see cref="FrameLock"/>, then the bus's lock.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The source's tokens outlive the unit, and it has no timer.")]
internal sealed class SharedDeviceState
{
    private readonly ConcurrentDictionary<Type, object> _remembered = new();
    private readonly ConcurrentDictionary<Type, object> _learned = new();
    private readonly List<SharedDeviceState> _modules = [];
    private CancellationTokenSource _nextStop = new();
    private readonly object _cancelling = new();
    private int _cancellers;
    private int _connections;
    private int _portGeneration = -1;

    /// <summary>Raised on the stopping thread, just before any unit's work is cancelled.</summary>
    public static event Action<SharedDeviceState>? Cancelling;

    /// <summary>Held for a whole change, its wait included.</summary>
    public PriorityLock ChangeLock { get; } = new();

    /// <summary>Held for each exchange, or for a run of them that nothing else to this unit may come between.</summary>
    public PriorityLock FrameLock { get; } = new();

    public StandingStops Stops { get; } = new();

    public PartLedger Parts { get; } = new();

    /// <summary>The interlocks of the unit's rig. They bind every connection to it.</summary>
    public InterlockGuard? Interlocks { get; set; }

    /// <summary>Cancelled by the next stop.</summary>
    public CancellationToken StopToken => Volatile.Read(ref _nextStop).Token;

    /// <summary>The terms of the thread that holds <see cref="ChangeLock"/>.</summary>
    public (CancellationToken StopToken, bool IsUrgent) Holder { get; set; }

    public int Connections => _connections;

    public bool IsUrgentHere => ChangeLock.IsMine && Holder.IsUrgent;

    /// <summary>
    /// The token that binds this thread. A change keeps the one it began with, so it sends nothing after a stop.
    /// </summary>
    public CancellationToken StopTokenHere => ChangeLock.IsMine ? Holder.StopToken : StopToken;

    private SharedDeviceState[] Modules
    {
        get
        {
            lock (_modules)
            {
                return [.. _modules];
            }
        }
    }

    /// <summary>What a driver must keep through a restart of the unit, such as a watchdog that it has armed.</summary>
    public T Remembered<T>()
        where T : class, new() => (T)_remembered.GetOrAdd(typeof(T), static _ => new T());

    /// <summary>
    /// What a driver has found out about the unit since it last started. Ask anew for each operation.
    /// </summary>
    public T Learned<T>()
        where T : class, new() => (T)_learned.GetOrAdd(typeof(T), static _ => new T());

    /// <summary>Called on a restart, or any sign of one. The modules behind a router restart with it.</summary>
    public void ForgetLearned()
    {
        _learned.Clear();
        Parts.Doubt();
        Array.ForEach(Modules, module => module.ForgetLearned());
    }

    /// <summary>
    /// Forgets what was learned if the port has been opened again since: the unit may have restarted.
    /// </summary>
    public void NotePortGeneration(int generation)
    {
        if (Interlocked.Exchange(ref _portGeneration, generation) != generation)
        {
            ForgetLearned();
        }
    }

    /// <summary>Notes that the unit runs a program, which can move the modules behind it too.</summary>
    public void ProgramStarted()
    {
        Parts.ProgramStarted();
        Array.ForEach(Modules, module => module.ProgramStarted());
    }

    /// <summary>Has a stop or a restart of this unit also reach a module behind it.</summary>
    public void AddModule(SharedDeviceState module)
    {
        lock (_modules)
        {
            if (!_modules.Contains(module))
            {
                _modules.Add(module);
            }
        }
    }

    /// <summary>Counts a connection that is made or ended, and returns how many there are now.</summary>
    public int CountConnection(int change) => Interlocked.Add(ref _connections, change);

    /// <summary>Cancels all work that has begun or is queued, that of its modules too.</summary>
    public void CancelWork()
    {
        using var cancelling = BeginCancelling();
        Cancelling?.Invoke(this);
        Interlocked.Exchange(ref _nextStop, new CancellationTokenSource()).Cancel();
        Array.ForEach(Modules, module => module.CancelWork());
    }

    /// <summary>Holds up <see cref="AwaitCancelled"/> until the result is disposed.</summary>
    public IDisposable BeginCancelling()
    {
        CountCanceller(1);
        return new Undo(() => CountCanceller(-1));
    }

    /// <summary>
    /// Waits until no thread is in the middle of cancelling. A halt that went out earlier could be confirmed, and then
    /// be undone by a change that the cancelling has not reached yet.
    /// </summary>
    public void AwaitCancelled()
    {
        lock (_cancelling)
        {
            while (_cancellers > 0)
            {
                Monitor.Wait(_cancelling);
            }
        }
    }

    /// <summary>Gives a change that has been cancelled a moment to end, and to ask for its clean-up.</summary>
    public void AwaitLastChange(CancellationToken cancel)
    {
        if (ChangeLock.IsHeld)
        {
            // It is not disposed, since the alarm may go off as it is withdrawn.
            var patience = new CancellationTokenSource();
            using var link = cancel.Register(patience.Cancel);
            using var alarm = Clock.System.Schedule(TimeSpan.FromSeconds(1), patience.Cancel);
            try
            {
                ChangeLock.Enter(isUrgent: false, patience.Token).Dispose();
            }
            catch (OperationCanceledException)
            {
                // The device is not answering, and closing must not wait for it.
            }
        }
    }

    /// <summary>
    /// Runs <paramref name="work"/> as a change that goes ahead of all others and that no stop cancels.
    /// </summary>
    public void RunUrgently(Action<CancellationToken> work, CancellationToken cancel)
    {
        using var pass = ChangeLock.Enter(isUrgent: true, cancel);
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

    private void CountCanceller(int change)
    {
        lock (_cancelling)
        {
            _cancellers += change;
            Monitor.PulseAll(_cancelling);
        }
    }
}
