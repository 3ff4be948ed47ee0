using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Fluidics.Runs;

namespace Fluidics.Commands;

/// <summary>A run on a thread of its own, so that a slow pipeline or a paused console never keeps a pump running.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The run's thread may outlive the cmdlet, and no field holds a timer or a handle to free.")]
internal sealed class BackgroundRun
{
    private readonly BlockingCollection<object> _news;
    private readonly CancellationTokenSource _stop;
    private readonly ManualResetEventSlim _isHalted = new();
    private ExceptionDispatchInfo? _failure;

    public BackgroundRun(ProtocolRun run, CancellationToken cancel)
    {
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

    /// <summary>Waits for the devices to be halted. It is longer than Ctrl+C usually takes, since the shell may exit straight after.</summary>
    public void Stop()
    {
        _stop.Cancel();
        _isHalted.Wait(TimeSpan.FromSeconds(2));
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
        _isHalted.Set();
    }
}
