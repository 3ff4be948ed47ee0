namespace Fluidics.Lines;

/// <summary>A bus's line through its life: opened, lost, opened again. Its user holds the bus's gate.</summary>
internal sealed class Port(Endpoint endpoint, LineSettings settings)
{
    /// <summary>The longest that a read keeps a cancellation waiting.</summary>
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(40);

    private volatile ILine? _line;
    private string? _openKey;

    public Endpoint Endpoint => endpoint;

    public LineSettings Settings { get; private set; } = settings;

    public bool IsOpen => _line is not null;

    /// <summary>Which port this is: the one that is open, or else the one that its name leads to now.</summary>
    public string Key => (IsOpen ? _openKey : null) ?? endpoint.Key;

    /// <summary>Counts the openings. After each, something else may be at the other end.</summary>
    public int Generation { get; private set; }

    /// <summary>Sees every byte received, in order, before any request does: for protocols in which devices speak unasked.</summary>
    public Action<ArraySegment<byte>>? Tap { get; set; }

    private ILine Line => _line ?? throw Lost(new IOException("The port is closed"));

    public void Open(CancellationToken cancel)
    {
        _openKey = endpoint.Key;
        _line = endpoint.Open(Settings, cancel);
        Generation++;
    }

    /// <summary>Changes the line settings of the open port. If it cannot take them, it keeps the old ones.</summary>
    public void Retune(LineSettings wanted, CancellationToken cancel)
    {
        Close();
        try
        {
            _line = endpoint.Open(wanted, cancel);
            Settings = wanted;
        }
        catch (FluidException error) when (error.Error == FluidError.NotSupported)
        {
            _line = endpoint.Open(Settings, cancel);
            throw;
        }
    }

    /// <summary>Reads what is there or comes soon. It may return 0 before the timeout is over.</summary>
    public int Read(byte[] buffer, int offset, int count, TimeSpan timeout, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        try
        {
            var read = Line.Read(buffer, offset, count, Durations.Min(Durations.Max(timeout, TimeSpan.Zero), Slice));
            if (read > 0)
            {
                Tap?.Invoke(new ArraySegment<byte>(buffer, offset, read));
            }

            return read;
        }
        catch (IOException error)
        {
            throw Lost(error);
        }
    }

    public void Write(byte[] bytes)
    {
        try
        {
            Line.Write(bytes);
        }
        catch (IOException error)
        {
            throw Lost(error);
        }
    }

    public void Close() => Interlocked.Exchange(ref _line, null)?.Dispose();

    private FluidException Lost(IOException error)
    {
        Close();
        return new FluidException(FluidError.ConnectionLost, $"The connection was lost ({error.Message.TrimEnd('.')}). Check the cable and the adapter; the next call reopens the port.", error);
    }
}
