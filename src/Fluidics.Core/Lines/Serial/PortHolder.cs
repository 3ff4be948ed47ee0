using System.IO.Ports;

namespace Fluidics.Lines;

/// <summary>The SerialPort that configures a Unix port and holds it. No byte goes through it.</summary>
internal sealed class PortHolder : IDisposable
{
    private readonly SerialPort _port;
    private readonly Stream _stream;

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
        );
        _port.Open();
        _stream = _port.BaseStream;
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

    // After an unplug, closing the port hangs unless its stream goes first.
    public void Dispose() => PortCloser.Close(_stream, _port);
}
