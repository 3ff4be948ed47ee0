namespace Fluidics.Lines;

/// <summary>A bus's line through its life: opened, lost, opened again. Its user holds the bus's lock.</summary>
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

    /// <summary>
    /// Sees every byte received, in order, before any request does: for protocols in which devices speak unasked.
    /// </summary>
    public Action<ArraySegment<byte>>? Tap { get; set; }

    public long BytesReceived { get; private set; }

    /// <summary>Whether the line may be dead though it is open. Any byte that comes clears the doubt.</summary>
    public bool IsSuspect { get; private set; }

    /// <summary>How often the open port's settings were put back after another program had changed them.</summary>
    public int Restorations => (_line as DescriptorLine)?.Settings?.Restorations ?? 0;

    private ILine Line => _line ?? throw Lost(new IOException("The port is closed"));

    public void Open(CancellationToken cancel)
    {
        _openKey = endpoint.Key;
        _line = endpoint.Open(Settings, cancel);
        IsSuspect = false;
        Generation++;
    }

    public void Suspect() => IsSuspect = endpoint.CanDieSilently;

    /// <summary>
    /// Replaces a suspect line. The same serial port is behind the new one, so no command is cut short, unless an
    /// adapter there has to be set up again.
    /// </summary>
    public void Reconnect(CancellationToken cancel)
    {
        Close();
        IsSuspect = false;
        try
        {
            _line = Tap is null
                ? endpoint.Open(Settings, cancel)
                : throw Lost(new IOException("The server has gone silent"));
        }
        catch (FluidException error) when (error.Error != FluidError.ConnectionLost)
        {
            throw new FluidException(
                FluidError.ConnectionLost,
                $"The server has gone silent, and takes no new connection. {error.Reason}",
                error
            );
        }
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
                (BytesReceived, IsSuspect) = (BytesReceived + read, false);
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
        return new FluidException(
            FluidError.ConnectionLost,
            $"The connection was lost ({error.Message.TrimEnd('.')}). "
                + "Check the cable and the adapter; the next call reopens the port.",
            error
        );
    }
}
