using Fluidics;
using Fluidics.Lines;

[assembly: Register(typeof(Rfc2217Scheme))]

namespace Fluidics.Lines;

internal sealed class Rfc2217Scheme : PortScheme
{
    public override string Name => "rfc2217";

    public override Endpoint Parse(string port) => new Rfc2217Endpoint(port);
}

/// <summary>A server whose line settings are set from here, by Telnet's COM port option (RFC 2217).</summary>
internal sealed class Rfc2217Endpoint(string name) : ServerEndpoint(name, "rfc2217")
{
    private const byte SetBaudRate = 1;
    private const byte SetDataSize = 2;
    private const byte SetParity = 3;
    private const byte SetStopSize = 4;
    private const byte SetControl = 5;
    private const byte Purge = 12;

    private const byte NoFlowControl = 1;
    private const byte DtrOn = 8;
    private const byte RtsOn = 11;
    private const byte BothBuffers = 3;

    /// <summary>A server may report the rate that its clock really gives. A UART bears about this much.</summary>
    private const double BaudTolerance = 0.02;

    /// <summary>How long the server may take over each round of the negotiation.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(5);

    protected override Telnet CreateTelnet() => new();

    protected override void Greet(ServerLine line, LineSettings settings, CancellationToken cancel)
    {
        // Listen first: writing to a server that has turned us away resets the connection, and loses its reason.
        var telnet = line.Telnet!;
        line.ListenUntil(() => telnet.HasSpoken, ServerLine.BannerQuiet, cancel);
        telnet.Offer();
        line.ListenUntil(
            () => telnet.HasComPort == false || (telnet.HasComPort == true && telnet.IsBinary is not null),
            Patience,
            cancel
        );
        if (telnet.HasComPort != true)
        {
            throw WrongProtocol(
                "does not speak RFC 2217. "
                    + $"Turn that on for this port of the server, or set it to raw mode and use tcp://{Server}."
            );
        }

        if (telnet.IsBinary != true)
        {
            throw WrongProtocol(
                "does not agree to binary mode both ways, so it would alter the data. "
                    + $"Turn that on, or set the port to raw mode and use tcp://{Server}."
            );
        }

        Configure(line, telnet, settings, cancel);
        line.SkipBanner(cancel);
    }

    private void Configure(ServerLine line, Telnet telnet, LineSettings settings, CancellationToken cancel)
    {
        var baud = settings.BaudRate;
        (byte Command, string Name, long Value)[] wanted =
        [
            (SetBaudRate, "baud rate", baud),
            (SetDataSize, "data bits", 8),
            (SetParity, "parity", (int)settings.Parity + 1),
            (SetStopSize, "stop bits", (int)settings.StopBits),
        ];
        foreach (var (command, _, value) in wanted)
        {
            telnet.Command(
                command,
                command == SetBaudRate
                    ? [(byte)(baud >> 24), (byte)(baud >> 16), (byte)(baud >> 8), (byte)baud]
                    : [(byte)value]
            );
        }

        // Many servers never answer these, and a port without modem lines cannot.
        telnet.Command(SetControl, [NoFlowControl]);
        telnet.Command(SetControl, [DtrOn]);
        telnet.Command(SetControl, [RtsOn]);
        telnet.Command(Purge, [BothBuffers]);

        line.ListenUntil(() => wanted.All(setting => telnet.Answer(setting.Command) is not null), Patience, cancel);
        foreach (var (command, what, value) in wanted)
        {
            var actual = telnet.Answer(command)
                ?? throw Unsupported(
                    $"did not confirm the {what} for {settings}. Check that its port can take that, "
                        + $"or set the line there and use tcp://{Server} in raw mode."
                );
            if (Math.Abs(actual - value) > (command == SetBaudRate ? value * BaudTolerance : 0))
            {
                throw Unsupported(
                    $"set the {what} to {Show(command, actual)}, not {Show(command, value)}. "
                        + "Let clients change its line settings, or change -BaudRate, -Parity or -StopBits."
                );
            }
        }
    }

    private static string Show(byte command, long value) =>
        command == SetParity && value is >= 1 and <= 3 ? ((LineParity)(value - 1)).ToString() : Numbers.Format(value);

    private FluidException Unsupported(string reason) =>
        new(FluidError.NotSupported, $"The serial server at {Server} {reason}");
}
