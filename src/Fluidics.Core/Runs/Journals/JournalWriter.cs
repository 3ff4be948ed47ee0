using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>
/// The observer that keeps a run's journal. Without a path it writes nothing, and nothing waits for it.
/// </summary>
internal sealed class JournalWriter : IDisposable
{
    /// <summary>
    /// A disk can take tens of milliseconds, so it is only asked to settle where no row would notice.
    /// </summary>
    private static readonly TimeSpan RoomToSync = TimeSpan.FromMilliseconds(100);

    private static readonly TimeSpan LongRow = TimeSpan.FromSeconds(1);

    /// <summary>How long the last lines are waited for. Windows gives a closing console five seconds in all.</summary>
    private static readonly TimeSpan LastWait = TimeSpan.FromSeconds(3);

    private readonly ProtocolRun _run;
    private readonly JournalLines _lines;
    private readonly LogQueue? _queue;
    private string? _beginning;

    private JournalWriter(ProtocolRun run, ILogFile? file)
    {
        (_run, _lines) = (run, new JournalLines(run));
        if (file is not null)
        {
            _queue = new LogQueue(file, error => run.RequestStop(error.Reason), Replaced);
            run.Happened += Write;
        }
    }

    /// <summary>The longest that a row waits for its record.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromSeconds(10);

    /// <summary>Why the journal can no longer be written. That ends the run safe.</summary>
    public FluidException? Failure => _queue?.Failure;

    private string? Path => _run.Options.JournalPath;

    public static JournalWriter Open(ProtocolRun run) =>
        new(run, run.Options.JournalPath is { } path ? run.Options.OpenJournal(path) : null);

    /// <summary>Waits until all events so far are on record, and throws if they are not in time.</summary>
    /// <param name="isOnDisk">Waits until they would outlast a power cut.</param>
    public void AwaitRecord(TimeSpan limit, CancellationToken cancel, bool isOnDisk = false)
    {
        if (isOnDisk)
        {
            _queue?.Sync();
        }

        if ((isOnDisk ? _queue?.AwaitSynced(limit, cancel) : _queue?.AwaitWritten(limit, cancel)) == false)
        {
            throw Failure
                ?? new FluidException(
                    FluidError.InvalidFile,
                    $"Cannot write {Path}: the disk has not taken a line in {Elapsed.Brief(limit)}, "
                        + "and no row is sent unrecorded. Keep the journal on a local disk."
                );
        }
    }

    /// <summary>
    /// Waits for the last lines of a run that has completed, and throws if they could not be written.
    /// </summary>
    public void Finish(CancellationToken cancel)
    {
        try
        {
            if (!AwaitLastLines(cancel))
            {
                _run.Tell(new RunWarned(Failure is { } failure ? throw failure : Unfinished()));
            }
        }
        catch (OperationCanceledException)
        {
            // Every row is done, so there is nothing left to stop.
        }
    }

    /// <summary>The same for a run that has stopped early, which has its own error to throw.</summary>
    public void FinishQuietly(bool isFailureKnown)
    {
        if (!AwaitLastLines(CancellationToken.None) && !isFailureKnown)
        {
            Notices.Add(Failure?.Reason ?? Unfinished());
        }
    }

    public void Dispose()
    {
        _run.Happened -= Write;
        _queue?.Dispose();
    }

    private bool AwaitLastLines(CancellationToken cancel) => _queue?.AwaitSynced(LastWait, cancel) != false;

    private string Unfinished() =>
        $"The disk has not confirmed the last lines of {Path}, so the journal may lack its end.";

    private void Write(RunEvent news)
    {
        var lines = _lines.For(news);
        _beginning ??= lines;
        if (lines is not null && !_queue!.TryAdd(lines))
        {
            _queue.Fail(
                new FluidException(
                    FluidError.InvalidFile,
                    $"Cannot write {Path}: the disk does not keep up. Keep the journal on a local disk."
                )
            );
        }

        var hasRoom = news switch
        {
            RowAhead ahead => ahead.Due - news.At >= RoomToSync,
            RowHolding holding => !(holding.Until - news.At < RoomToSync),
            RunSuspended => true,
            RowSending { Step.Action: DeviceAction } sending => sending.Step.Action.ExpectedTime >= LongRow,
            _ => false,
        };
        if (news is RunEnded || (hasRoom && !_run.IsRehearsal))
        {
            _queue!.Sync();
        }
    }

    /// <summary>The new file begins the run again, so that the lines that follow can be read.</summary>
    private string Replaced()
    {
        var message =
            $"The journal {Path} was deleted, emptied or replaced during the run, "
            + "so earlier lines may be lost. The run goes on writing there.";
        Notices.Add(message);
        return $"{_beginning}\n{JournalLines.Gap}\n{_lines.For(new RunWarned(message) { At = _run.Clock.Now })}";
    }
}
