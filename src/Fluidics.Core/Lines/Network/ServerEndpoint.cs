using System.Net;
using System.Text.RegularExpressions;

namespace Fluidics.Lines;

/// <summary>A serial port that a server on the network holds.</summary>
internal abstract class ServerEndpoint : Endpoint
{
    private const int Attempts = 5;
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(150);

    protected ServerEndpoint(string name, string scheme)
        : base(name)
    {
        Server = ServerAddress.Parse(name, scheme);
        Key = $"{scheme}://{Server.Canonical}";
    }

    public ServerAddress Server { get; }

    public override string Key { get; }

    public override TimeSpan Latency => TimeSpan.FromMilliseconds(200);

    public override bool CanDieSilently => true;

    public override ILine Open(LineSettings settings, CancellationToken cancel)
    {
        for (var attempt = 1; ; attempt++)
        {
            var line = new ServerLine(SocketLine.Connect(Server, cancel), CreateTelnet());
            try
            {
                Greet(line, settings, cancel);
                return line;
            }
            catch (Exception error)
            {
                line.Dispose();
                if (error is not IOException closed)
                {
                    throw;
                }

                // A server turns clients away for a moment after the last one has left, while it closes its port.
                var failure = TurnedAway(line.LastWords, closed);
                if (attempt == Attempts || failure.Error != FluidError.PortBusy)
                {
                    throw failure;
                }
            }

            Clock.Sleep(RetryPause, cancel);
        }
    }

    protected virtual Telnet? CreateTelnet() => null;

    /// <summary>Makes a new connection ready for its first request.</summary>
    protected abstract void Greet(ServerLine line, LineSettings settings, CancellationToken cancel);

    /// <summary>For a server that no line setting would make usable.</summary>
    protected FluidException WrongProtocol(string reason) =>
        new(FluidError.NotSupported, $"The serial server at {Server} {reason}", new ProtocolViolationException(reason));

    private FluidException TurnedAway(string? words, IOException error) =>
        words switch
        {
            null => new(
                FluidError.PortBusy,
                $"The serial server at {Server} closed the connection at once. Most serve one "
                    + "client at a time: disconnect the other, and check that this machine is allowed in.",
                error
            ),
            _ when Regex.IsMatch(
                    words,
                    "in use|busy|too many|already",
                    RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
                ) => new(
                FluidError.PortBusy,
                $"The serial server at {Server} said '{words}' and closed the connection. "
                    + "Disconnect its other client, or run Disconnect-FluidDevice in the PowerShell that has it.",
                error
            ),
            _ => new(
                FluidError.ConnectionLost,
                $"The serial server at {Server} said '{words}' and closed the connection. "
                    + "Check its serial port and its settings.",
                error
            ),
        };
}
