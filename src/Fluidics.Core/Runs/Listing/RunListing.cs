using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>
/// Shows one run to the user's other shells, and passes on what they ask of it. It has a thread of its own, so the
/// run never waits for it.
/// </summary>
internal sealed class RunListing : IDisposable
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50);

    /// <summary>
    /// The status is written this often even if nothing has changed, since the computer's clock may have.
    /// </summary>
    private const int PollsPerRefresh = 200;

    private const int MostHeard = 8;

    private readonly ProtocolRun _run;
    private readonly RunProgress _progress;
    private readonly RunFiles _files;
    private readonly ManualResetEventSlim _isOver = new();
    private readonly Task _serving;
    private readonly IDisposable _duty;
    private readonly Queue<string> _heard = [];
    private FileStream _lock;

    private RunListing(ProtocolRun run, RunProgress progress)
    {
        (_run, _progress) = (run, progress);
        _files = new RunFiles(Path.Combine(RunFolder.Prepare(), Guid.NewGuid().ToString("N")));
        _lock = TakeLock();
        WriteStatus();
        _serving = Workers.Start(Serve);

        // A process that ends with its run must first have answered the shell that stopped it.
        _duty = Departure.Before([.. run.Devices.Select(device => device.Link)], () => { }, _ => AwaitLastWord());
    }

    /// <summary>
    /// Lists the run until the result is disposed, once it has ended. Null, with a notice, if it cannot be listed.
    /// </summary>
    public static RunListing? Publish(ProtocolRun run, RunProgress progress)
    {
        try
        {
            ExitSignals.SurviveFileSizeLimit();
            return TextFile.Guard("the list of runs", "write", () => new RunListing(run, progress));
        }
        catch (FluidException error)
        {
            Notices.Add($"Get-FluidRun and Stop-FluidRun will not find this run. {error.Reason}");
            return null;
        }
    }

    public void Dispose()
    {
        _isOver.Set();
        AwaitLastWord();
        _duty.Dispose();
    }

    private void AwaitLastWord() => Task.WaitAny([_serving], TimeSpan.FromSeconds(1));

    private FileStream TakeLock() =>
        new(_files.Lock, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 1);

    private void WriteStatus() => RunFiles.Write(_files.Status, FluidRun.Format(_run, _progress, _heard));

    private void Serve()
    {
        (FluidRunState, RowAhead?, RowHolding?, string?) shown = default;
        for (var polls = 1; !_isOver.Wait(Poll); polls++)
        {
            if (_run.StopReason is null && File.Exists(_files.StopRequest))
            {
                _run.RequestStop("It was stopped by Stop-FluidRun.");
            }

            TakeRequest();
            var now = (_run.State, _progress.Row, _progress.Hold, _heard.LastOrDefault());
            if ((now != shown || polls % PollsPerRefresh == 0) && RunFiles.Try(Refresh))
            {
                shown = now;
            }
        }

        // A request may come at any moment until the lock has gone, so a run that stopped early always leaves an
        // answer.
        if (_run.Ending.HasBegun || File.Exists(_files.StopRequest))
        {
            RunFiles.Try(() => RunFiles.Write(_files.Answer, RunStopper.FormatAnswer(_run)));
        }

        RunFiles.Try(() => File.Delete(_files.Status));
        _lock.Dispose();
        RunFiles.Try(() => File.Delete(_files.Lock));
        RunFiles.Try(() => File.Delete(_files.StopRequest));
        RunFiles.Try(() => File.Delete(_files.Request));
    }

    /// <summary>
    /// The file is moved away before it is read, so that a request which comes meanwhile is not lost.
    /// </summary>
    private void TakeRequest()
    {
        var taken = _files.Request + ".taken";
        if (
            File.Exists(_files.Request)
            && RunFiles.Try(() => File.Delete(taken))
            && RunFiles.Try(() => File.Move(_files.Request, taken))
        )
        {
            if (RunFiles.Read(taken) is { } text && RunRequests.Deliver(text, _run.Control) is { } id)
            {
                _heard.Enqueue(id);
                _ = _heard.Count > MostHeard ? _heard.Dequeue() : null;
            }

            RunFiles.Try(() => File.Delete(taken));
        }
    }

    private void Refresh()
    {
        // A cleaner of temporary files may have been at the folder.
        if (!File.Exists(_files.Lock) && RunFolder.Prepare() == Path.GetDirectoryName(_files.Stem))
        {
            _lock.Dispose();
            _lock = TakeLock();
        }

        WriteStatus();
    }
}
