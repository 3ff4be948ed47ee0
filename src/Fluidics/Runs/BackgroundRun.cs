using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using Fluidics.Runs;

namespace Fluidics.Commands;

/// <summary>
/// A run on a thread of its own, and the observer that queues its results and warnings for the pipeline. A slow
/// pipeline or a paused console never keeps a pump running.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The run's thread may outlive the cmdlet, and no field holds a timer or a handle."
)]
internal sealed class BackgroundRun
{
    /// <summary>How many results may wait for the pipeline before a run in real time drops some.</summary>
    private const int MostWaiting = 250_000;

    private const int MostWaitingInRehearsal = 1000;

    /// <summary>How long a stopped run is waited for, which leaves room to return within 200 ms.</summary>
    private static readonly TimeSpan StopWait = TimeSpan.FromMilliseconds(150);

    private readonly ProtocolRun _run;
    private readonly BlockingCollection<RunEvent> _news;
    private readonly CancellationTokenSource _stop;
    private readonly Thread _thread;
    private ExceptionDispatchInfo? _failure;
    private long _dropped;

    /// <param name="afterwards">Disposed on the run's thread, once the run has ended.</param>
    public BackgroundRun(ProtocolRun run, IDisposable? afterwards, CancellationToken cancel)
    {
        _run = run;
        _news = new(run.IsRehearsal ? MostWaitingInRehearsal : MostWaiting);
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        run.Happened += Queue;
        _thread = new Thread(() => Execute(afterwards))
        {
            IsBackground = true,
            Name = "Fluidics run",
            Priority = ThreadPriority.AboveNormal,
        };
        _thread.Start();
    }

    public bool IsOver => _news.IsCompleted;

    public bool IsDrained => _news.Count == 0;

    /// <summary>How many results and warnings the pipeline was too slow for.</summary>
    public long Dropped => Interlocked.Read(ref _dropped);

    /// <summary>The next result, warning or open wait, or null if none comes within a moment.</summary>
    public RunEvent? Next() => _news.TryTake(out var item, 250, _stop.Token) ? item : null;

    public void ThrowIfFailed() => _failure?.Throw();

    /// <summary>Waits a moment for the devices to be safe. What takes longer goes on in the background.</summary>
    public void Stop()
    {
        _stop.Cancel();
        _thread.Join(StopWait);
    }

    private void Queue(RunEvent news)
    {
        if (news is not (RowConfirmed or RunWarned or RowHolding { Until: null }))
        {
            return;
        }

        // Simulated time can wait for the pipeline, until the run is to end.
        bool MayWait() => _run.IsRehearsal && !_stop.IsCancellationRequested && _run.StopReason is null;
        while (!_news.TryAdd(news, MayWait() ? 50 : 0))
        {
            if (!MayWait())
            {
                Interlocked.Increment(ref _dropped);
                return;
            }
        }
    }

    private void Execute(IDisposable? afterwards)
    {
        try
        {
            _run.Execute(_stop.Token);
        }
        catch (Exception error)
        {
            _failure = ExceptionDispatchInfo.Capture(error);
        }

        afterwards?.Dispose();
        _news.CompleteAdding();
    }
}
