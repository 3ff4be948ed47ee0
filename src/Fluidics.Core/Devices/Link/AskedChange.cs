namespace Fluidics;

/// <summary>
/// A change that has been asked for and has not taken its unit yet. Questions, warnings and a change of thread may
/// come in between, and a stop during them must end it like any other that is queued.
/// </summary>
internal sealed class AskedChange(SharedDeviceState unit)
{
    [ThreadStatic]
    private static AskedChange? _here;

    private readonly CancellationToken _stop = unit.StopTokenHere;

    private SharedDeviceState Unit => unit;

    /// <summary>Gives the stop token of the change that this thread is about to begin on a unit, once.</summary>
    public static CancellationToken? TakeStopToken(SharedDeviceState unit)
    {
        if (_here is not { } asked || asked.Unit != unit)
        {
            return null;
        }

        _here = null;
        return asked._stop;
    }

    /// <summary>Makes this the change that the thread begins next, until the result is disposed.</summary>
    public IDisposable Bind()
    {
        _here = this;
        return new Undo(static () => _here = null);
    }
}
