using System.Diagnostics;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace Fluidics.Tests.Network;

/// <summary>A ser2net on loopback that serves one serial port.</summary>
internal sealed class Ser2net : IDisposable
{
    public const string Program = "/usr/sbin/ser2net";

    private readonly string _config = Path.Combine(Path.GetTempPath(), $"ser2net-{Guid.NewGuid()}.yaml");
    private readonly Process _process;

    /// <param name="scheme">tcp or rfc2217.</param>
    public Ser2net(string scheme, string device, string banner = "")
    {
        int number;
        using (var free = new TcpListener(IPAddress.Loopback, 0))
        {
            free.Start();
            number = ((IPEndPoint)free.LocalEndpoint).Port;
        }

        File.WriteAllText(
            _config,
            $"""
            connection: &unit
              accepter: {(scheme == "tcp" ? "" : "telnet(rfc2217),")}tcp,127.0.0.1,{number}
              connector: serialdev,{device},9600n81,local
              options:
                chardelay: false
                {(banner.Length > 0 ? $"banner: \"{banner}\"" : "")}

            """
        );
        _process = Process.Start(
            new ProcessStartInfo(Program, ["-d", "-u", "-c", _config])
            {
                RedirectStandardError = true,
                RedirectStandardOutput = true,
            }
        );
        Address = $"127.0.0.1:{number}";
        Port = $"{scheme}://{Address}";

        // It names its file when it finds fault with it, and then runs on without listening.
        string complaint = null;
        _process.ErrorDataReceived += (_, line) =>
            complaint ??= line.Data?.Contains(_config) == true ? line.Data : null;
        _process.BeginErrorReadLine();
        try
        {
            Until(() =>
                _process.WaitForExit(20)
                || complaint is not null
                || IPGlobalProperties
                    .GetIPGlobalProperties()
                    .GetActiveTcpListeners()
                    .Any(listener => listener.Port == number)
            );
            Assert.False(_process.HasExited || complaint is not null, $"ser2net did not start. {complaint}");
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Address { get; }

    public string Port { get; }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        File.Delete(_config);
    }
}

/// <summary>A test that needs ser2net. Without it the test is skipped, and under .ci/run it fails.</summary>
public sealed class Ser2netTheoryAttribute : TheoryAttribute
{
    public Ser2netTheoryAttribute() =>
        Skip =
            File.Exists(Ser2net.Program) || Environment.GetEnvironmentVariable("FLUIDICS_HAS_PEERS") is { Length: > 0 }
                ? null
                : "ser2net is not installed.";
}
