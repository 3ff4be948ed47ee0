namespace Fluidics;

/// <summary>
/// A whole stop of one device: its halt, the wait until it rests, and the safe state that its rig gives it.
/// </summary>
internal sealed class SafeStateGoal(FluidDevice device) : StopGoal("The stop")
{
    // The steps that must not run twice: true once confirmed, and false while in doubt.
    private readonly Dictionary<int, bool> _once = [];
    private readonly HashSet<string> _warned = [];
    private volatile WaitOptions? _wait;
    private volatile WaitProgress? _progress;
    private StopPrelude? _prelude;

    /// <summary>How far the wait for the device to rest has come. Null until there is such a wait.</summary>
    public WaitProgress? Progress => _progress;

    public override Action<CancellationToken> Halt => HaltAfterPrelude;

    public override Func<CancellationToken, bool> Finish => BringToSafeState;

    /// <summary>Takes the terms of one more caller. One who does not wait never cuts another's wait short.</summary>
    public void Serve(WaitOptions? wait, StopPrelude? prelude)
    {
        _prelude = prelude;
        if (_wait is null || wait?.NoWait != true)
        {
            // The caller's own handler is not called from here, since it may block.
            _wait = new WaitOptions
            {
                NoWait = wait?.NoWait == true,
                Timeout = wait?.Timeout,
                Progress = progress => _progress = progress,
            };
        }
    }

    private void HaltAfterPrelude(CancellationToken cancel)
    {
        Interlocked.Exchange(ref _prelude, null)?.Finish(cancel);
        device.Halt(cancel);
    }

    private bool BringToSafeState(CancellationToken cancel)
    {
        // Of a pump, the halt that it has just confirmed is all that can be known.
        var (ledger, parts) = (device.Link.Shared.Parts, device.Link.Family.Parts);
        ledger.Forget();
        ledger.Note(parts.Halted.Where(state => !parts.CanAsk(state.Part)), holder: null);
        device.AwaitHalt(_wait, cancel);
        var steps = device.SafeState;
        for (var index = 0; index < steps.Count; index++)
        {
            if (steps[index].IsRepeatable)
            {
                ChangeRunner.Run(steps[index], device, new StopSource(_warned, cancel));
            }
            else
            {
                RunOnce(index, steps[index], cancel);
            }
        }

        return true;
    }

    private void RunOnce(int index, Change step, CancellationToken cancel)
    {
        if (_once.TryGetValue(index, out var isConfirmed))
        {
            if (isConfirmed && !step.StartsProgram)
            {
                return;
            }

            var fate = isConfirmed ? "ran before a further halt that has ended its program" : "may or may not have run";
            throw device.Link.Fail(
                FluidError.VerifyFailed,
                $"The device is halted, but the step \"{step.Describe(device)}\" of its safe state "
                    + $"{fate}, and is not sent again. Read the state of the device."
            );
        }

        try
        {
            ChangeRunner.Run(step, device, new StopSource(_warned, cancel));
            _once[index] = true;
        }
        catch (FluidException)
        {
            _once[index] = false;
            throw;
        }
    }

    /// <summary>Keeps each warning of a step for the user, once however many tries there are.</summary>
    private sealed class StopSource(HashSet<string> warned, CancellationToken cancel) : ChangeSource(cancel)
    {
        public override bool IsSafeState => true;

        public override void Warn(FluidDevice device, string warning)
        {
            if (warned.Add(warning))
            {
                base.Warn(device, warning);
                Notices.Add($"{device.Name} on {device.Port}: {warning}");
            }
        }
    }
}
