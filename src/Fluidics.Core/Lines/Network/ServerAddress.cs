using System.Text.RegularExpressions;

namespace Fluidics.Lines;

/// <summary>The host and the TCP port of a serial server.</summary>
internal sealed record ServerAddress(string Host, int Port)
{
    /// <summary>The same for the usual spellings of one server. It asks no name server, so it never waits.</summary>
    public string Canonical =>
        new ServerAddress(
            Host.ToLowerInvariant() is var host and not "localhost" ? host : "127.0.0.1",
            Port
        ).ToString();

    public static ServerAddress Parse(string name, string scheme)
    {
        var match = Regex.Match(
            name,
            @"\A[^:]+://(?:\[(?<host>[^\]]+)\]|(?<host>[^:/@\s\[\]]+)):(?<port>[0-9]{1,5})/?\z"
        );
        var host = match.Groups["host"].Value;
        return
            Uri.CheckHostName(host) != UriHostNameType.Unknown
            && host.Length < 255
            && Numbers.TryParseDigits(match.Groups["port"].Value, out var port)
            && port is >= 1 and <= 65535
            ? new ServerAddress(host, port)
            : throw Require.Invalid(
                $"Port {Require.Quote(name)} does not name a serial server. "
                    + $"Give its host and a TCP port from 1 to 65535, as in {scheme}://pumproom:4001."
            );
    }

    public override string ToString() => Host.Contains(':') ? $"[{Host}]:{Port}" : $"{Host}:{Port}";
}
