using Fluidics.Lines;
using Fluidics.Timing;

namespace Fluidics.Simulation;

/// <summary>
/// The cable between one client and its simulated units: it carries, paces and damages bytes. Safe from any thread.
/// </summary>
/// <param name="stretch">How much of this clock's time makes one unit of the client's.</param>
internal sealed class SimulatedWire(VirtualClock clock, double stretch = 1)
{
    private readonly object _sync = new();
    private readonly List<SimulatedDevice> _listeners = [];
    private readonly List<Saboteur> _saboteurs = [];
    private readonly Outbox _outbox = new();
    private List<(SimulatedDevice From, Burst Reply)>? _replies;
    private TimeSpan _unpluggedUntil = TimeSpan.MinValue;
    private bool _echoes;

    // When the last replies have left the wire, faults aside. What a unit says unasked cannot overtake them.
    private TimeSpan _repliedAt;

    public VirtualClock Clock => clock;

    /// <summary>The time that the units have been run up to.</summary>
    public TimeSpan Now { get; private set; } = clock.Now;

    public IReadOnlyList<SimulatedDevice> Listeners => _listeners;

    public bool IsPlugged => Locked(() => Now >= _unpluggedUntil);

    /// <summary>Counts the unplugs. A port that was open before one stays dead.</summary>
    public int Unplugs { get; private set; }

    public long RequestCount { get; private set; }

    public long FaultCount { get; private set; }

    /// <summary>
    /// Told of each request that reaches the wire, with the fault that struck it, under the wire's lock.
    /// </summary>
    public Action<byte[], SimulatorFault?>? Observer { get; set; }

    /// <summary>How long until more bytes may be there to read.</summary>
    public TimeSpan? NextArrival =>
        Locked(() => _listeners.Select(listener => listener.NextUtterance).Append(_outbox.NextDue).Min() - Now);

    public T Attach<T>(T listener)
        where T : SimulatedDevice
    {
        Locked(() => _listeners.Add(listener));
        return listener;
    }

    public void Detach(SimulatedDevice listener) => Locked(() => _listeners.Remove(listener));

    /// <summary>Brings the units up to the clock, and runs the work while nothing else touches them.</summary>
    public T Locked<T>(Func<T> work)
    {
        // A unit that looks at itself in the middle of its own work must not be run again.
        var isOutermost = !Monitor.IsEntered(_sync);
        lock (_sync)
        {
            if (isOutermost && clock.Now is var now && now > Now)
            {
                Now = now;
                _listeners.ForEach(listener => listener.RunUntil(now));
            }

            return work();
        }
    }

    public void Locked(Action work) =>
        Locked(() =>
        {
            work();
            return true;
        });

    public void Inject(FaultRule rule) =>
        Locked(() =>
        {
            rule.Validate();
            _echoes |= rule.Faults.Contains(SimulatorFault.Echo);
            _saboteurs.RemoveAll(saboteur => saboteur.IsSpent);
            _saboteurs.Add(new Saboteur(rule));
        });

    public void ClearFaults() =>
        Locked(() =>
        {
            _saboteurs.Clear();
            _echoes = false;
        });

    public void Unplug(TimeSpan? duration = null) =>
        Locked(() =>
        {
            _unpluggedUntil = Now + duration?.Times(stretch) ?? TimeSpan.MaxValue;
            Unplugs++;
            _outbox.Clear();
        });

    public void PlugIn() => Locked(() => _unpluggedUntil = TimeSpan.MinValue);

    public void PowerCycle() => Locked(() => _listeners.ForEach(listener => listener.PowerUp()));

    public void Stall() => Locked(() => _listeners.ForEach(listener => listener.Stall()));

    /// <summary>Puts bytes on the line that no unit sent.</summary>
    public void Emit(byte[] bytes, TimeSpan delay = default) =>
        Locked(() => _outbox.Add(Now + delay.Times(stretch), bytes));

    /// <summary>Drops what has arrived while no port was open.</summary>
    public void Flush() => Locked(_outbox.Clear);

    /// <summary>A client has opened the port.</summary>
    public void Open() =>
        Locked(() =>
        {
            Flush();
            _listeners.ForEach(listener => listener.PortOpened());
        });

    /// <summary>Takes what has reached the client by now.</summary>
    public int Read(byte[] buffer, int offset, int count) => Locked(() => _outbox.Take(Now, buffer, offset, count));

    /// <summary>Carries the client's bytes to the units, and queues what they answer.</summary>
    /// <param name="line">The client's settings; null where the transport has none, and every unit understands.</param>
    /// <param name="pace">The settings that set the wire time; null for none.</param>
    public void Write(byte[] bytes, LineSettings? line, LineSettings? pace) =>
        Locked(() =>
        {
            TimeSpan WireTime(int length) => pace?.WireTime(length).Times(stretch) ?? TimeSpan.Zero;
            var (saboteur, fault) = _saboteurs
                .Select(candidate => (candidate, Fault: candidate.Pick(bytes)))
                .FirstOrDefault(pick => pick.Fault is not null);
            var heardAt = Now + WireTime(bytes.Length);
            _outbox.Add(heardAt, _echoes ? bytes : []);
            if (fault == SimulatorFault.Stall)
            {
                Stall();
            }

            var replies = fault == SimulatorFault.LostRequest ? [] : Deliver(bytes, line);
            var due = heardAt;
            _repliedAt = replies.Aggregate(heardAt, (end, reply) => end + WireTime(reply.Bytes.Length));
            for (var i = 0; i < replies.Count; i++)
            {
                var (reply, delay) = replies[i];
                due = Durations.Max(due, heardAt + delay) + WireTime(reply.Length);

                // What follows a late reply is late too.
                var start = due;
                foreach (var burst in i == 0 && fault is not null ? saboteur.Damage(fault.Value, reply) : [new(reply)])
                {
                    due = Durations.Max(due, start + burst.Delay.Times(stretch));
                    _outbox.Add(start + burst.Delay.Times(stretch), burst.Bytes);
                }
            }

            var hasStruck =
                replies.Count > 0
                || fault
                    is SimulatorFault.LostRequest
                        or SimulatorFault.Stall
                        or SimulatorFault.PowerCut
                        or SimulatorFault.Unplug;
            Finish(bytes, saboteur, hasStruck ? fault : null);
        });

    /// <inheritdoc cref="SimulatedDevice.Send"/>
    public void Send(SimulatedDevice from, byte[] frame, TimeSpan delay)
    {
        if (_replies is null)
        {
            _outbox.Add(Durations.Max(Now + delay, _repliedAt), frame);
        }
        else if (frame.Length > 0)
        {
            _replies.Add((from, new Burst(frame, delay)));
        }
    }

    /// <summary>Units that talk at once are never quite in step, so even equal replies ruin each other.</summary>
    private static Burst Collide(List<Burst> replies)
    {
        var mixed = new byte[replies.Max(reply => reply.Bytes.Length) + 1];
        for (var i = 0; i < mixed.Length; i++)
        {
            var first = replies[0].Bytes.ElementAtOrDefault(i);
            mixed[i] = (byte)(
                replies.Skip(1).Aggregate((int)first, (sum, other) => sum + (other.Bytes.ElementAtOrDefault(i - 1) * 3))
                + 0x83
                + (i * 0x1D)
            );
        }

        return new Burst(mixed, replies[0].Delay);
    }

    private List<Burst> Deliver(byte[] bytes, LineSettings? line)
    {
        var replies = _replies = [];
        try
        {
            _listeners
                .FindAll(listener => line is null || listener.Hears(line))
                .ForEach(listener => listener.Receive(bytes));
        }
        finally
        {
            _replies = null;
        }

        var bursts = replies.ConvertAll(entry => entry.Reply);
        return replies.Exists(entry => entry.From != replies[0].From) ? [Collide(bursts)] : bursts;
    }

    private void Finish(byte[] request, Saboteur? saboteur, SimulatorFault? fault)
    {
        RequestCount++;
        if (fault is not null)
        {
            FaultCount++;
            saboteur!.Spend();
        }

        if (fault == SimulatorFault.PowerCut)
        {
            PowerCycle();
        }
        else if (fault == SimulatorFault.Unplug)
        {
            Unplug(saboteur!.Delay);
        }

        Observer?.Invoke(request, fault);
    }
}
