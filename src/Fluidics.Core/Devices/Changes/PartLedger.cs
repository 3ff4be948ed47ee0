namespace Fluidics;

/// <summary>
/// The state that each part of one unit was last put in, and by which run. It is what should be true, so a restart
/// does not clear it: a run finds a loss by holding it against the device.
/// </summary>
internal sealed class PartLedger
{
    // The ledger whose change this thread is making. Any other change of a unit is one that nobody described.
    [ThreadStatic]
    private static PartLedger? _described;

    private readonly Dictionary<string, Entry> _entries = [];

    // Counts the starts of programs. Zero means that none has run since the parts were last forgotten.
    private int _programs;
    private long _count;

    /// <summary>Whether this thread is making a change that has come through <see cref="ChangeRunner"/>.</summary>
    public static bool IsChangeDescribed => _described is not null;

    /// <summary>
    /// Whether a program of the device, or of its router, may have moved parts since they were noted.
    /// </summary>
    public bool MayBeProgrammed => Volatile.Read(ref _programs) != 0;

    /// <summary>The states that were confirmed, oldest first, with no sign of a restart or a program since.</summary>
    public PartState[] Known
    {
        get
        {
            lock (_entries)
            {
                var known = _entries.Values.Where(entry => entry.IsConfirmed && !entry.IsDoubted && !MayBeProgrammed);
                return [.. known.OrderBy(entry => entry.Order).Select(entry => entry.State)];
            }
        }
    }

    public void ProgramStarted() => Interlocked.Increment(ref _programs);

    /// <summary>Asks whether a program runs now. If one has, what it may have moved is forgotten.</summary>
    public void NoteProgram(Func<bool> isRunning)
    {
        var before = Volatile.Read(ref _programs);
        if (isRunning())
        {
            ProgramStarted();
        }

        if (MayBeProgrammed)
        {
            Forget();
            Interlocked.CompareExchange(ref _programs, 0, before);
        }
    }

    /// <summary>Marks the parts of a change as in doubt, until it is confirmed.</summary>
    public Pending Begin(Change change, PartHolder? holder)
    {
        var entries = change.Result.Select(part => new Entry(part, holder)).ToList();
        lock (_entries)
        {
            if (change.MayMoveAnything)
            {
                _entries.Clear();
            }

            entries.ForEach(Put);
        }

        _described = this;
        return new Pending(entries);
    }

    /// <summary>Called as any change of the unit begins. After a direct call of the driver, nothing is known.</summary>
    public void ForgetUnlessDescribed()
    {
        if (_described != this)
        {
            Forget();
        }
    }

    public void Forget()
    {
        lock (_entries)
        {
            _entries.Clear();
        }
    }

    /// <summary>Notes states that are known to hold although no change has just set them.</summary>
    public void Note(IEnumerable<PartState> states, PartHolder? holder)
    {
        lock (_entries)
        {
            foreach (var state in states)
            {
                Put(new Entry(state, holder) { IsConfirmed = true });
            }
        }
    }

    /// <summary>Called on any sign of a restart. The states should still hold, but are no longer known to.</summary>
    public void Doubt()
    {
        lock (_entries)
        {
            _entries.Values.ToList().ForEach(entry => entry.IsDoubted = true);
        }
    }

    /// <summary>The confirmed states that a run has set, and that nobody has changed on purpose since.</summary>
    public Entry[] SetBy(PartHolder holder)
    {
        lock (_entries)
        {
            return [.. _entries.Values.Where(entry => entry.IsConfirmed && entry.Holder == holder)];
        }
    }

    private void Put(Entry entry)
    {
        entry.Order = ++_count;
        _entries[entry.State.Part] = entry;
    }

    internal sealed class Entry(PartState state, PartHolder? holder)
    {
        public PartState State => state;

        public PartHolder? Holder => holder;

        public bool IsConfirmed { get; set; }

        public bool IsDoubted { get; set; }

        public long Order { get; set; }
    }

    internal readonly struct Pending(List<Entry> entries) : IDisposable
    {
        public void Confirm() => entries.ForEach(entry => entry.IsConfirmed = true);

        public void Dispose() => _described = null;
    }
}
