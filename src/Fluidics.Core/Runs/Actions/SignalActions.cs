using Fluidics.Rigs;

namespace Fluidics.Runs;

/// <summary>Writes a signal. A rehearsal does not.</summary>
internal sealed class SignalAction(Signal signal, string text) : RowAction
{
    /// <summary>How long a file is tried for, since its watcher may keep others out for a moment.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    public Signal Signal => signal;

    public override void Run(RowRunner rows)
    {
        rows.Begin();
        for (
            var end = rows.Clock.Now + Patience;
            !rows.IsRehearsal;
            rows.Clock.WaitUntil(rows.Clock.Now + Pause, rows.Stop)
        )
        {
            // The disk is left to another thread, so that a share which hangs cannot hold up a stop.
            var write = Workers.Start(() => signal.Write(text));
            if (Task.WaitAny([write], (int)Patience.TotalMilliseconds, rows.Stop) < 0)
            {
                throw new FluidException(
                    FluidError.OutcomeUnknown,
                    $"The write of {signal.Path} has not ended in {Elapsed.Brief(Patience)}. Check its disk or share."
                );
            }

            if (write.Exception?.InnerException is not { InnerException: IOException } || rows.Clock.Now >= end)
            {
                write.GetAwaiter().GetResult();
                return;
            }
        }
    }
}

/// <summary>Holds the run until a signal says a text.</summary>
internal sealed class SignalWait(Signal signal, string text, TimeSpan? timeout) : PassiveAction
{
    public Signal Signal => signal;

    public override bool IsOpenEnded => true;

    public override void Run(RowRunner rows)
    {
        rows.Begin();
        var (said, finding, failingSince) = ((string?)null, "has not been read", (TimeSpan?)null);
        Task? read = null;
        bool IsMet(CancellationToken cancel)
        {
            read ??= Workers.Start(() => said = signal.ReadText());
            if (Task.WaitAny([read], (int)RunHolds.Poll.TotalMilliseconds, cancel) < 0)
            {
                return false;
            }

            // The other program may be writing the file, and a share may come back.
            var failure = read.Exception?.InnerException;
            read = null;
            failingSince = failure is null ? null : failingSince ?? rows.Clock.Now;
            finding = failure is null ? $"says {Require.Quote(said!)}" : $"cannot be read ({failure.Message})";
            if (rows.Clock.Now - failingSince >= SignalAction.Patience)
            {
                rows.Moves.WarnOnce($"{signal.Name} {finding}, and the run goes on waiting for it.");
            }

            return failure is null && said == Signal.Tidy(text);
        }

        rows.Holds.HoldFor(new Awaited(IsMet, () => $"{signal.Name} {finding}", timeout));
    }
}
