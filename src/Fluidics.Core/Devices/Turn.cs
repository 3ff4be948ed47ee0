using Fluidics.Lines;

namespace Fluidics;

/// <summary>A stretch of work on one unit, which the caller's token or a stop can end. It may hold one of the unit's locks.</summary>
internal sealed class Turn : IDisposable
{
    /// <summary>How long a cancelled caller waits for the clean-up, which leaves room to return within 200 ms.</summary>
    private static readonly TimeSpan CleanUpWait = TimeSpan.FromMilliseconds(110);

    private readonly Unit _unit;
    private readonly DeviceTrace _trace;
    private readonly CancellationTokenSource _linked;
    private readonly (CancellationToken Caller, CancellationToken Epoch) _causes;
    private readonly Gate.Pass? _pass;
    private Action<CancellationToken>? _cleanUp;

    public Turn(Unit unit, Gate? gate, DeviceTrace trace, ref CancellationToken cancel)
    {
        (_unit, _trace) = (unit, trace);
        var terms = (Epoch: unit.EpochHere, IsUrgent: unit.IsUrgentHere);
        _causes = (cancel, terms.Epoch);
        _linked = CancellationTokenSource.CreateLinkedTokenSource(cancel, terms.Epoch);
        try
        {
            _linked.Token.ThrowIfCancellationRequested();
            _pass = gate?.Enter(terms.IsUrgent, _linked.Token);
        }
        catch (OperationCanceledException)
        {
            _linked.Dispose();
            throw;
        }

        if (gate == unit.Changes)
        {
            unit.Holder = terms;
        }

        cancel = _linked.Token;
    }

    /// <summary>
    /// Sets what makes the device safe should the turn end cancelled; null withdraws it. It runs on another
    /// thread, ahead of any other change, and goes on in the background if the device is slow to answer.
    /// </summary>
    public void IfCancelled(Action<CancellationToken>? cleanUp) => _cleanUp = cleanUp;

    public void Dispose()
    {
        // The causes are asked, because this thread may have seen one before it has reached the linked token.
        var cleaner = (_causes.Caller.IsCancellationRequested || _causes.Epoch.IsCancellationRequested) && _cleanUp is { } cleanUp ? StartCleanUp(cleanUp) : null;
        _pass?.Dispose();
        _linked.Dispose();

        // Inside an outer turn the cleaner cannot begin yet, so there is nothing to wait for.
        if (!_unit.Changes.IsMine)
        {
            cleaner?.Join(CleanUpWait);
        }
    }

    private Thread StartCleanUp(Action<CancellationToken> cleanUp)
    {
        var bar = _unit.Changes.Bar();
        var cleaner = new Thread(() =>
        {
            using (bar)
            {
                try
                {
                    _unit.RunUrgently(cleanUp, CancellationToken.None);
                }
                catch (Exception error) when (error is FluidException or OperationCanceledException)
                {
                    // The caller has gone; the trace is all that is left to tell.
                    _trace.Note($"the clean-up after a cancelled command failed: {error.Message}");
                }
            }
        })
        { IsBackground = true, Name = "Fluidics clean-up" };
        cleaner.Start();
        return cleaner;
    }
}
