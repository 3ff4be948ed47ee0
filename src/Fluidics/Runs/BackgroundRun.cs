using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Fluidics.Runs;

namespace Fluidics.Commands;

/// <summary>A run on a thread of its own, so that a slow pipeline or a paused console never keeps a pump running.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The run's thread may outlive the cmdlet, and no field holds a timer or a handle to free.")]
internal sealed class BackgroundRun
{
    /// <summary>How long a stopped run is waited for, which leaves room to return within 200 ms.</summary>
    private static readonly TimeSpan HaltWait = TimeSpan.FromMilliseconds(150);

    private readonly ProtocolRun _run;
    private readonly TaskCompletionSource<bool> _ended = new();
    private readonly BlockingCollection<object> _news;
    private readonly CancellationTokenSource _stop;
    private readonly ManualResetEventSlim _isHalted = new();
    private ExceptionDispatchInfo? _failure;

    public BackgroundRun(ProtocolRun run, CancellationToken cancel)
    {
        _run = run;

        // Simulated time can wait for the pipeline, and would otherwise fill the memory with results.
        _news = run.IsRehearsal ? new(boundedCapacity: 1000) : [];
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        (run.Warn, run.Halted) = (Tell, _isHalted.Set);
        new Thread(() => Execute(run)) { IsBackground = true, Name = "Fluidics run", Priority = ThreadPriority.AboveNormal }.Start();
    }

    public bool IsOver => _news.IsCompleted;

    /// <summary>The next result or warning, or null if none comes within a moment.</summary>
    public object? Next() => _news.TryTake(out var item, 250, _stop.Token) ? item : null;

    public void ThrowIfFailed() => _failure?.Throw();

    /// <summary>Waits a moment for the devices to be halted. What takes longer goes on in the background, and holds up a disconnect.</summary>
    public void Stop()
    {
        _stop.Cancel();
        foreach (var device in _run.Devices)
        {
            device.StayOpenFor(_ended.Task);
        }

        _isHalted.Wait(HaltWait);
    }

    private void Tell(object item) => _news.Add(item, _stop.Token);

    private void Execute(ProtocolRun run)
    {
        try
        {
            run.Execute(Tell, _stop.Token);
        }
        catch (Exception error)
        {
            _failure = ExceptionDispatchInfo.Capture(error);
        }

        _news.CompleteAdding();
        _ended.SetResult(true);
        _isHalted.Set();
    }
}
