using System.Diagnostics;
using System.Text;

namespace Fluidics.Files;

/// <summary>
/// Writes a log on threads of its own, so that a slow disk delays nobody who does not choose to wait. The first
/// failure ends the log.
/// </summary>
/// <param name="failed">Called once, on any thread.</param>
/// <param name="replaced">
/// Called when the file was deleted, emptied or replaced. It gives lines to begin the new one with.
/// </param>
internal sealed class LogQueue(ILogFile file, Action<FluidException> failed, Func<string?>? replaced = null)
    : IDisposable
{
    /// <summary>How many characters may wait for the disk.</summary>
    public const int Capacity = 4_000_000;

    private const int WaitSliceMs = 20;

    private static readonly TimeSpan CloseWait = TimeSpan.FromSeconds(1);

    private readonly object _sync = new();
    private readonly StringBuilder _waiting = new();
    private readonly Stopwatch _writeTime = new();
    private long _added;
    private long _written;
    private long _wantedOnDisk;
    private long _onDisk;
    private bool _isWriting;
    private bool _isSyncing;
    private bool _isClosed;
    private volatile FluidException? _failure;

    public FluidException? Failure => _failure;

    /// <summary>How long the write that is under way has taken.</summary>
    public TimeSpan WriteTime
    {
        get
        {
            lock (_sync)
            {
                return _writeTime.Elapsed;
            }
        }
    }

    /// <summary>Queues lines, and returns at once. False if the queue is full, and they were dropped.</summary>
    public bool TryAdd(string lines)
    {
        lock (_sync)
        {
            if (_waiting.Length > Capacity)
            {
                return false;
            }

            if (_failure is null && !_isClosed)
            {
                _waiting.Append(_waiting.Length > 0 ? "\n" : "").Append(lines);
                _added++;
                Start(ref _isWriting, Write);
            }

            return true;
        }
    }

    /// <summary>Has all that was added so far put on the disk itself, and returns at once.</summary>
    public void Sync()
    {
        lock (_sync)
        {
            _wantedOnDisk = _added;
            StartSyncing();
        }
    }

    /// <summary>
    /// Waits until all that was added so far has been handed to the system. False if it has not, or cannot be.
    /// </summary>
    public bool AwaitWritten(TimeSpan limit, CancellationToken cancel = default)
    {
        lock (_sync)
        {
            var wanted = _added;
            return Await(() => _written >= wanted, limit, cancel);
        }
    }

    /// <summary>Waits until the last <see cref="Sync"/> is done. False if it is not, or cannot be.</summary>
    public bool AwaitSynced(TimeSpan limit, CancellationToken cancel = default)
    {
        lock (_sync)
        {
            return Await(() => _onDisk >= _wantedOnDisk, limit, cancel);
        }
    }

    public void Fail(FluidException error)
    {
        lock (_sync)
        {
            if (_failure is not null)
            {
                return;
            }

            _failure = error;
            _waiting.Clear();
            Monitor.PulseAll(_sync);
        }

        failed(error);
    }

    /// <summary>
    /// The file is closed when the last line has been written. If that is now, a sound disk is waited for, so that the
    /// file can be opened again at once.
    /// </summary>
    public void Dispose()
    {
        lock (_sync)
        {
            _isClosed = true;
            if (_isWriting)
            {
                return;
            }
        }

        Task.WaitAny([Workers.Start(Close)], CloseWait);
    }

    private static void Start(ref bool isRunning, Action work)
    {
        if (!isRunning)
        {
            isRunning = true;
            Workers.Run(work);
        }
    }

    private bool Await(Func<bool> isDone, TimeSpan limit, CancellationToken cancel)
    {
        var waited = Stopwatch.StartNew();

        // The time is counted in slices, so that a process that has stood still does not blame the disk.
        for (var left = limit.TotalMilliseconds; !isDone() && _failure is null && left > 0; waited.Restart())
        {
            cancel.ThrowIfCancellationRequested();
            Monitor.Wait(_sync, WaitSliceMs);
            left -= Math.Min(waited.Elapsed.TotalMilliseconds, 2 * WaitSliceMs);
        }

        return isDone() && _failure is null;
    }

    private void StartSyncing()
    {
        if (_onDisk < _wantedOnDisk && _written >= _wantedOnDisk && _failure is null)
        {
            Start(ref _isSyncing, SyncDisk);
        }
    }

    private void Write()
    {
        for (long count = 0; ;)
        {
            string lines;
            lock (_sync)
            {
                _written = Math.Max(_written, count);
                _writeTime.Reset();
                StartSyncing();
                Monitor.PulseAll(_sync);
                if (_waiting.Length == 0)
                {
                    _isWriting = false;
                    if (_isClosed)
                    {
                        Workers.Run(Close);
                    }

                    return;
                }

                (lines, count) = (_waiting.ToString(), _added);
                _waiting.Clear();
                _writeTime.Start();
            }

            Guard(() =>
                file.Append(file.ReopenIfReplaced() && replaced?.Invoke() is { } first ? $"{first}\n{lines}" : lines)
            );
        }
    }

    private void SyncDisk()
    {
        var count = Interlocked.Read(ref _written);
        Guard(file.Sync);
        lock (_sync)
        {
            (_onDisk, _isSyncing) = (count, false);
            StartSyncing();
            Monitor.PulseAll(_sync);
        }
    }

    private void Close() => Guard(file.Dispose);

    private void Guard(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error)
        {
            // No failure of a log may end the process, whatever its type.
            Fail(
                error as FluidException
                    ?? new FluidException(FluidError.InvalidFile, $"Cannot write {file.Path}: {error.Message}", error)
            );
        }
    }
}
