using Fluidics.Lines;
using Fluidics.Timing;

namespace Fluidics;

/// <summary>Who a device says it is. Null where its protocol has no way to ask.</summary>
internal sealed record Identity(string? SerialNumber, string? Firmware);

/// <summary>
/// A connected device of any family, safe to use from several threads. Its methods throw <see cref="FluidException"/>,
/// or <see cref="OperationCanceledException"/> when their token or a <see cref="Stop"/> ends them.
/// </summary>
public abstract class FluidDevice : IDisposable
{
    private Identity? _identity;
    private IDisposable? _stopOnExit;

    private protected FluidDevice(DeviceLink link)
    {
        Link = link;
        link.Verify = Verify;
    }

    public string Name => Link.Name;

    /// <summary>The name again, under the property that every output has.</summary>
    public string Device => Name;

    public DeviceType Type => Link.Family.Type;

    public string Port => Link.PortName;

    public int? Address => Link.Options.Address;

    public string? SerialNumber => _identity?.SerialNumber;

    public string? Firmware => _identity?.Firmware;

    public DeviceState State => Link.State;

    /// <summary>The name of the device that routes to this one.</summary>
    public string? Via => Link.Options.Via?.Name;

    public virtual int BaudRate => Link.Bus.Port.Settings.BaudRate;

    public LineParity Parity => Link.Bus.Port.Settings.Parity;

    public LineStopBits StopBits => Link.Bus.Port.Settings.StopBits;

    public WireProtocol? Protocol => Link.Options.Protocol;

    public bool ReadOnly => Link.IsReadOnly;

    /// <summary>
    /// Whether the device is brought to its safe state when it is disconnected, or when the process ends.
    /// </summary>
    public bool StopOnExit => _stopOnExit is not null;

    /// <summary>How long a stop is tried again while the device cannot be reached.</summary>
    public TimeSpan StopTimeout => Link.StopTimeout;

    internal DeviceLink Link { get; }

    internal Clock Clock => Link.Clock;

    /// <summary>The user's names for its valves or positions.</summary>
    internal Labels Labels { get; set; } = Labels.None;

    /// <summary>What <see cref="Stop"/> does once the device is halted.</summary>
    internal IReadOnlyList<Change> SafeState { get; set; } = [];

    /// <summary>What the user should know before a restart, such as that a stored program may then run.</summary>
    internal virtual string? RestartNotice => null;

    /// <summary>Opens the port and checks who answers. It only reads.</summary>
    public static FluidDevice Connect(ConnectionOptions options, CancellationToken cancel = default)
    {
        var family = DeviceFamily.Of(options.Type);
        var link = new DeviceLink(family, family.Complete(options));
        try
        {
            if (options.TracePath is { } path)
            {
                link.Trace.StreamTo(path);
                Departure.Watch();
            }

            var device = family.Create(link);
            link.EnsureVerified(cancel);
            device.TakeStopTerms(options);
            return device;
        }
        catch (Exception error)
        {
            (error as FluidException)?.At(link.Name, link.PortName);
            link.Close();
            throw;
        }
    }

    /// <summary>The state of the device in terms that all families share.</summary>
    public abstract FluidStatus GetSummary(CancellationToken cancel = default);

    /// <summary>Resets the device and waits until it answers again.</summary>
    public abstract void Restart(WaitOptions? wait = null, CancellationToken cancel = default);

    /// <summary>
    /// Cancels the device's queued work, halts it ahead of all other traffic, and brings it to its safe state. While
    /// the device cannot be reached, that is tried again for <see cref="StopTimeout"/>.
    /// </summary>
    /// <param name="cancel">Ends the wait. The stop itself goes on.</param>
    public void Stop(WaitOptions? wait = null, CancellationToken cancel = default)
    {
        var request = StopSupervisor.Stop(this, wait);
        StopSupervisor.Wait(request, wait, cancel);
        StopSupervisor.ThrowIfFailed(request);
    }

    /// <summary>The newest entries of the trace, oldest first.</summary>
    public IReadOnlyList<TraceEntry> GetTrace(int last = int.MaxValue) => Link.Trace.Last(last);

    /// <summary>
    /// Disconnects, once any stop of the device has ended. The device is left as it is, unless a run is using it, it
    /// has <see cref="StopOnExit"/>, or it would do harm with nobody connected.
    /// </summary>
    public void Dispose()
    {
        Departure.Prepare([Link], CancellationToken.None);
        _stopOnExit?.Dispose();
        Link.Close();
        GC.SuppressFinalize(this);
    }

    public override string ToString() => Name;

    /// <summary>Takes what the options say about stopping. Where they are silent, what the device has stays.</summary>
    internal void TakeStopTerms(ConnectionOptions options)
    {
        Link.Options.StopTimeout = options.StopTimeout ?? Link.Options.StopTimeout;
        if (options.StopOnExit)
        {
            Link.ThrowIfReadOnly();
            _stopOnExit ??= Departure.Before([Link], () => StopSupervisor.Stop(this));
        }
    }

    /// <summary>
    /// Says how parts differ from the states that they were put in, where the device can tell. It only reads.
    /// </summary>
    /// <returns>A phrase for each difference, such as "Valve 1 is off".</returns>
    internal virtual IEnumerable<(PartState Expected, string Finding)> FindLosses(
        IReadOnlyList<PartState> expected,
        CancellationToken cancel
    ) => [];

    /// <summary>
    /// Whether the device, or its router, is running a program that can move its parts. It only reads.
    /// </summary>
    internal virtual bool RunsProgram(CancellationToken cancel) => Link.Options.Via?.RunsProgram(cancel) == true;

    /// <inheritdoc cref="PartCatalog.Read"/>
    internal PartState[] ReadParts(IEnumerable<string> parts, CancellationToken cancel) =>
        RetryAfterStop(() => Link.Family.Parts.Read(this, [.. parts.Distinct()], cancel).ToArray(), cancel);

    /// <summary>Whether a run checks that a part stays in this state. A restart leaves most parts idle.</summary>
    internal virtual bool CanLose(PartState state) => !state.IsIdle;

    /// <summary>Notes the settings of a rig that a restart would undo. Nothing is sent.</summary>
    internal virtual void NoteWanted(WantedState wanted) { }

    /// <summary>Throws for a device that cannot be restarted. Nothing is sent.</summary>
    internal virtual void CheckRestart() { }

    /// <summary>
    /// The family's own read-only checks: its health, and how this firmware settles the manual's open points.
    /// </summary>
    internal abstract IEnumerable<Inspection> Inspections();

    /// <summary>Runs work that is safe to repeat, such as a query, again whenever a stop cancels it.</summary>
    internal T RetryAfterStop<T>(Func<T> work, CancellationToken cancel)
    {
        while (true)
        {
            try
            {
                return work();
            }
            catch (OperationCanceledException) when (!cancel.IsCancellationRequested && !Link.Shared.ChangeLock.IsMine)
            {
                Link.ThrowIfClosed();
            }
        }
    }

    /// <summary>
    /// Asks who is there, by queries alone, and throws <see cref="FluidError.WrongDevice"/> for another kind of
    /// device. Runs on connecting and after each reopening, when the device may have restarted.
    /// </summary>
    private protected abstract Identity Identify(CancellationToken cancel);

    /// <summary>
    /// Sends what halts the device, the most pressing frame first. The bus is kept clear meanwhile, so it does not wait
    /// for a move.
    /// </summary>
    internal abstract void Halt(CancellationToken cancel);

    /// <summary>Waits until a halted device has come to rest.</summary>
    internal virtual void AwaitHalt(WaitOptions? wait, CancellationToken cancel) { }

    /// <inheritdoc cref="DeviceLink.BeginChange"/>
    private protected OperationScope BeginChange(ref CancellationToken cancel) => Link.BeginChange(ref cancel);

    private protected FluidException Fail(FluidError error, string reason, string? deviceCode = null) =>
        Link.Fail(error, reason, deviceCode);

    /// <summary>
    /// After a reset: waits until the device answers as itself again, even if its port went away meanwhile.
    /// </summary>
    private protected void AwaitRestart(TimeSpan bootTime, WaitOptions? wait, CancellationToken cancel)
    {
        Link.Shared.ForgetLearned();
        var polls = new PollLoop(Clock, wait, bootTime, bootTime + TimeSpan.FromSeconds(10));
        for (var pause = bootTime; polls.Next(pause, "Restarting", cancel); pause = TimeSpan.FromMilliseconds(200))
        {
            try
            {
                Verify(cancel);
                return;
            }
            catch (FluidException error) when (error.Error != FluidError.WrongDevice && Link.IsOutOfReach(error))
            {
                // It is not back yet.
            }
        }

        throw Fail(
            FluidError.NoReply,
            "The reset was sent, but the device has not answered in "
                + $"{Durations.Format(polls.Timeout!.Value)}. Check its power, or give a longer -Timeout."
        );
    }

    private void Verify(CancellationToken cancel)
    {
        var found = Identify(cancel);
        var expected = _identity?.SerialNumber ?? Link.Options.SerialNumber;
        if (expected is not null && !expected.Equals(found.SerialNumber, StringComparison.OrdinalIgnoreCase))
        {
            throw Fail(
                FluidError.WrongDevice,
                $"The {Link.Family.Title} that answers has serial number {found.SerialNumber}, "
                    + $"not {expected}. Check the cables, or find the right port with Find-FluidDevice."
            );
        }

        _identity = found;
    }
}
