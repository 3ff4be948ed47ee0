namespace Fluidics.Runs;

/// <summary>
/// Checks that what a run has set still holds, as it does not after a device has restarted. What the user or a
/// device's own program has changed on purpose is no loss.
/// </summary>
internal sealed class LossCheck(ProtocolRun run)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    /// <summary>
    /// A check in a wait is broken off this long before the next row, which leaves the line time to settle.
    /// </summary>
    private static readonly TimeSpan Margin = TimeSpan.FromSeconds(1.2);

    /// <summary>What the last check in a wait is given before it is broken off.</summary>
    private static readonly TimeSpan TimeForCheck = TimeSpan.FromMilliseconds(400);

    private static readonly TimeSpan LeadMargin = TimeSpan.FromMilliseconds(10);

    // A rehearsal of days must not spend its time on these.
    private const int MostRehearsedChecks = 10;

    private readonly Dictionary<FluidDevice, TimeSpan> _unheardSince = [];
    private readonly HashSet<FluidDevice> _checked = [];
    private TimeSpan _lastWatch;
    private TimeSpan _lastDuration = TimeSpan.FromMilliseconds(100);

    public bool IsAnythingFlowing => run.Devices.Any(device => Expected(device).Any(entry => entry.State.IsFlowing));

    private IEnumerable<FluidDevice> DevicesToCheck =>
        run.Devices.Where(device => device.Link.Shared.Parts.MayBeProgrammed || Expected(device).Length > 0);

    /// <summary>Whether a loss must be found before this change, which would act on it or cover it up.</summary>
    public static bool IsNeededBefore(Change change) => change.StartsFlow || change.HidesLosses;

    /// <summary>Asks whether the device runs a program. While one may have, nothing is known of its parts.</summary>
    public static void LookForProgram(FluidDevice device, CancellationToken cancel) =>
        device.Link.Shared.Parts.NoteProgram(() => device.RunsProgram(cancel));

    /// <summary>Checks every device, and throws for a loss or for one that does not answer.</summary>
    /// <returns>How long that took.</returns>
    public TimeSpan Confirm(CancellationToken cancel)
    {
        var (began, devices) = (run.Clock.Now, DevicesToCheck.ToList());
        _checked.Clear();
        devices.ForEach(device => Check(device, cancel));
        _checked.UnionWith(devices);
        return devices.Count == 0 ? TimeSpan.Zero : _lastDuration = run.Clock.Now - began;
    }

    /// <summary>Whether the last <see cref="Confirm"/> took the device in.</summary>
    public bool HasChecked(FluidDevice device) => _checked.Contains(device);

    /// <summary>Checks just before <paramref name="due"/>. False if there is no room for that, or no need.</summary>
    public bool ConfirmAhead(TimeSpan due, CancellationToken cancel)
    {
        if (due <= run.Clock.Now || !DevicesToCheck.Any())
        {
            return false;
        }

        run.Clock.WaitUntil(due - _lastDuration.Times(2) - LeadMargin, cancel);
        Confirm(cancel);

        // A process that has stood still since has to look again.
        return run.Clock.Now <= due + Interval;
    }

    /// <summary>
    /// Checks at intervals, and a last time as near to <paramref name="due"/> as cannot hold that row up. A row that
    /// closes a valve leaves no trace of whether it was still open.
    /// </summary>
    public void WatchUntil(TimeSpan due, CancellationToken cancel)
    {
        var clock = run.Clock;
        var interval = run.IsRehearsal
            ? Durations.Max(Interval, (due - clock.Now).Times(1.0 / MostRehearsedChecks))
            : Interval;
        var last = due - Margin - TimeForCheck;
        while (clock.Now < last && DevicesToCheck.Any())
        {
            clock.WaitUntil(Durations.Min(clock.Now + interval, last), cancel);
            var cutOff = new CancellationTokenSource();
            using var either = CancellationTokenSource.CreateLinkedTokenSource(cancel, cutOff.Token);
            using var alarm = clock.At(due - Margin, cutOff.Cancel);
            try
            {
                DevicesToCheck.ToList().ForEach(device => Poll(device, either.Token));
            }
            catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
            {
                return;
            }
        }
    }

    /// <summary>Checks if it is time to, in a wait whose end is not known.</summary>
    public void WatchNowAndThen(CancellationToken cancel)
    {
        if (run.Clock.Now - _lastWatch >= Interval)
        {
            DevicesToCheck.ToList().ForEach(device => Poll(device, cancel));
            _lastWatch = run.Clock.Now;
        }
    }

    private PartLedger.Entry[] Expected(FluidDevice device) =>
        Array.FindAll(device.Link.Shared.Parts.SetBy(run.Holder), entry => device.CanLose(entry.State));

    /// <summary>A device that is out of reach for a while is no loss, unless something flows meanwhile.</summary>
    private void Poll(FluidDevice device, CancellationToken cancel)
    {
        try
        {
            Check(device, cancel);
            _unheardSince.Remove(device);
        }
        catch (FluidException error) when (error.Error != FluidError.WrongDevice && device.Link.IsOutOfReach(error))
        {
            if (!_unheardSince.TryGetValue(device, out var since))
            {
                _unheardSince[device] = run.Clock.Now;
                run.Tell(
                    new RunWarned(
                        $"{device.Name} does not answer, so what the run has set there cannot be checked. "
                            + $"{error.Reason}"
                    )
                );
            }
            else if (run.Clock.Now - since >= device.StopTimeout && IsAnythingFlowing)
            {
                throw error.Restate(
                    $"{device.Name} has not answered for {Elapsed.Brief(run.Clock.Now - since)}, "
                        + $"while a valve is open or a feed runs. {error.Reason}"
                );
            }
        }
    }

    private void Check(FluidDevice device, CancellationToken cancel)
    {
        var parts = device.Link.Shared.Parts;
        if (parts.MayBeProgrammed)
        {
            LookForProgram(device, cancel);
            return;
        }

        var expected = Expected(device);
        var losses =
            expected.Length == 0 ? [] : device.FindLosses([.. expected.Select(entry => entry.State)], cancel).ToList();

        // Someone may have changed a part on purpose while it was being read.
        var still = parts.MayBeProgrammed
            ? []
            : Expected(device).Intersect(expected).Select(entry => entry.State).ToList();
        if (
            losses.Where(loss => still.Contains(loss.Expected)).Select(loss => loss.Finding).ToList()
            is [_, ..] findings
        )
        {
            device.Link.Shared.ForgetLearned();
            throw device.Link.Fail(
                FluidError.VerifyFailed,
                $"What the run had set no longer holds: {string.Join("; ", findings)}. "
                    + "The device may have restarted: check its power, and that no other program commands it."
            );
        }
    }
}
