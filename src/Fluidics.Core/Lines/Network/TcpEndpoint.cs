using Fluidics;
using Fluidics.Lines;

[assembly: Register(typeof(TcpScheme))]

namespace Fluidics.Lines;

internal sealed class TcpScheme : PortScheme
{
    public override string Name => "tcp";

    public override Endpoint Parse(string port) => new TcpEndpoint(port);
}

/// <summary>
/// A server on a plain TCP connection. The line settings are its own, and cannot be read or changed from here.
/// </summary>
internal class TcpEndpoint(string name, string scheme = "tcp") : ServerEndpoint(name, scheme)
{
    protected override void Greet(ServerLine line, LineSettings settings, CancellationToken cancel)
    {
        // Telnet would swallow or double FF bytes, and so corrupt a frame now and then.
        if (Telnet.IsNegotiation(line.SkipBanner(cancel)))
        {
            throw WrongProtocol(
                $"speaks Telnet, not raw TCP. Use rfc2217://{Server}, or set that port of the server to raw mode."
            );
        }
    }
}
