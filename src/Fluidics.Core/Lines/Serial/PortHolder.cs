using System.IO.Ports;

namespace Fluidics.Lines;

/// <summary>
/// The SerialPort that configures a port and holds it, and that is closed without ever hanging the caller.
/// </summary>
internal sealed class PortHolder : IDisposable
{
    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(1);
    private readonly SerialPort _port;

    public PortHolder(string name, LineSettings settings)
    {
        var parity = settings.Parity switch
        {
            LineParity.Even => Parity.Even,
            LineParity.Odd => Parity.Odd,
            _ => Parity.None,
        };
        _port = new SerialPort(
            name,
            settings.BaudRate,
            parity,
            8,
            settings.StopBits == LineStopBits.Two ? StopBits.Two : StopBits.One
        )
        {
            WriteTimeout = 2000,
            ParityReplace = 0,
        };
        _port.Open();
        Stream = _port.BaseStream;
        try
        {
            // As most serial programs leave them: port-powered converters and some USB devices need both.
            _port.DtrEnable = true;
            _port.RtsEnable = true;
        }
        catch (IOException)
        {
            // The port has no modem lines.
        }
    }

    public Stream Stream { get; }

    public int Available() => _port.BytesToRead;

    // After an unplug, closing the port hangs unless its stream goes first.
    public void Dispose() => Close(CloseTimeout, Stream, _port);

    /// <summary>
    /// Disposes each part in turn, giving up the wait on a driver that blocks and ignoring one that throws.
    /// </summary>
    internal static void Close(TimeSpan patience, params IDisposable[] parts)
    {
        var closer = new Thread(() =>
        {
            foreach (var part in parts)
            {
                try
                {
                    part.Dispose();
                }
                catch (Exception error)
                    when (error is IOException or UnauthorizedAccessException or InvalidOperationException)
                {
                    // The device is gone, and so is anything left to close.
                }
            }
        })
        {
            IsBackground = true,
            Name = "Fluidics close",
        };
        closer.Start();
        closer.Join(patience);
    }
}
