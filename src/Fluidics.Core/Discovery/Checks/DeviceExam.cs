using System.Runtime.InteropServices;
using Fluidics.Lines;

namespace Fluidics.Discovery;

/// <summary>
/// Everything that reading alone can tell about a device, its line and the software that talks to it.
/// </summary>
internal sealed class DeviceExam(FluidDevice device)
{
    public const int DefaultRounds = 20;
    public const int MostRounds = 100_000;

    /// <summary>How many times the status is read to judge the line.</summary>
    public int Rounds { get; init; } = DefaultRounds;

    /// <summary>The program that runs Fluidics, such as a PowerShell and its version.</summary>
    public string? Host { get; init; }

    public Func<Endpoint, FluidPort?> FindPort { get; init; } = PortList.Find;

    private DeviceLink Link => device.Link;

    /// <summary>Runs the checks one by one. One that fails is a row like any other.</summary>
    public IEnumerable<DeviceCheck> Run(CancellationToken cancel)
    {
        Link.ThrowIfClosed();
        foreach (var inspection in Inspections())
        {
            (CheckResult Result, string Detail) finding;
            try
            {
                finding = device.RetryAfterStop(() => inspection.Run(cancel), cancel);
            }
            catch (FluidException error)
            {
                finding = (CheckResult.Fail, $"{error.Error}: {error.Reason}");
            }

            yield return new DeviceCheck(device, inspection.Name, finding.Result, finding.Detail);
        }
    }

    private static Inspection Fact(string name, Func<string> detail) => new(name, _ => (CheckResult.Info, detail()));

    private static (CheckResult, string) LatencyTimer(TimeSpan timer) =>
        timer <= TimeSpan.FromMilliseconds(2)
            ? (CheckResult.Pass, Durations.Format(timer))
            : (
                CheckResult.Warning,
                $"{Durations.Format(timer)}: the adapter delays each reply by up to that. Set it to 1 ms "
                    + (
                        Libc.IsWindows
                            ? "in Device Manager, under Port Settings, Advanced."
                            : "in /sys/class/tty/<port>/device/latency_timer."
                    )
            );

    private static string Adapter(FluidPort port) =>
        string.Join(
            ", ",
            new[]
            {
                port.Description,
                port.Manufacturer,
                port.VendorId is null ? null : $"USB {port.VendorId}:{port.ProductId}",
                port.UsbSerialNumber is null ? null : $"serial number {port.UsbSerialNumber}",
                port.StableName,
            }.Where(part => part is not null)
        );

    private IEnumerable<Inspection> Inspections()
    {
        // Taken first, so that it tells of the user's own traffic.
        var history = History();
        yield return Fact("Software", () =>
            $"Fluidics {typeof(DeviceExam).Assembly.GetName().Version.ToString(3)}, "
            + $"{(Host is null ? "" : Host + ", ")}{RuntimeInformation.FrameworkDescription}"
        );
        yield return Fact("System", () =>
            $"{RuntimeInformation.OSDescription.Trim()}, {RuntimeInformation.ProcessArchitecture}"
        );
        yield return Fact("Connection", Connection);
        if (FindPort(Link.Bus.Port.Endpoint) is { } port)
        {
            yield return Fact("Adapter", () => Adapter(port));
            if (port.LatencyTimer is { } timer)
            {
                yield return new("Latency timer", _ => LatencyTimer(timer));
            }
        }

        var frames = "None";
        yield return new("Identity", cancel => Identity(out frames, cancel));
        yield return Fact("Identity frames", () => frames);
        yield return new("Status", cancel =>
            device.GetSummary(cancel) is var status && status.IsHealthy
                ? (CheckResult.Pass, status.Summary)
                : (CheckResult.Warning, status.Summary)
        );

        var sample = new LineSample(device);
        yield return new("Line quality", cancel => sample.Take(Rounds, cancel));
        yield return new("Reply time", _ => sample.ReplyTime());
        yield return Fact("Echo", () => Link.Bus.KnownEcho switch
            {
                EchoMode.On => "The adapter echoes what is sent, and the echo is removed",
                EchoMode.Off => "None",
                _ => "Not known: the last request got no reply",
            });
        yield return new("History", _ => history);
        if (Link.Bus.Port.Restorations is > 0 and var count)
        {
            var detail = $"Another program has changed the port's settings, and they were put back. Times: {count}";
            yield return new("Port settings", _ => (CheckResult.Warning, detail));
        }

        foreach (var inspection in device.Inspections())
        {
            yield return inspection;
        }
    }

    private string Connection() =>
        string.Join(
            ", ",
            new[]
            {
                device.Via is null ? device.Port : $"through {device.Via} on {device.Port}",
                Link.Bus.Port.Endpoint is TcpEndpoint ? "line set on the server" : Link.Bus.Port.Settings.ToString(),
                device.Address is { } address ? $"{Link.Family.Addresses!.Name} {address}" : null,
                device.Protocol is { } protocol ? $"{protocol} protocol" : null,
                $"timeout {Durations.Format(Link.Settings.Timeout)}",
                $"{Link.RetryCount} retries",
                device.ReadOnly ? "read-only" : null,
            }.Where(part => part is not null)
        );

    private (CheckResult, string) Identity(out string frames, CancellationToken cancel)
    {
        var mark = Link.Trace.Total;
        try
        {
            using var hold = Link.HoldFrames(ref cancel);
            Link.EnsureVerified(cancel);
            mark = Link.Trace.Total;
            Link.Verify!(cancel);
        }
        finally
        {
            // As they were on the wire: they show what the manual's scans leave in doubt.
            var entries = Link
                .Trace.Last(Link.Trace.Total - mark)
                .Where(entry => entry.Direction != TraceDirection.Note)
                .Take(12);
            frames = string.Join(
                "; ",
                entries.Select(entry => $"{entry.Direction} {Show(entry.Bytes)}").DefaultIfEmpty("None")
            );
        }

        return (
            CheckResult.Pass,
            $"{Link.Family.Title}, serial number {device.SerialNumber ?? "not readable"}, "
                + $"firmware {device.Firmware ?? "not readable"}"
        );
    }

    private static string Show(ByteString bytes) =>
        bytes.All(value => value is (>= 0x20 and < 0x7F) or 10 or 13) && bytes.Count > 3
            ? ByteString.Printable(bytes.Take(64))
            : ByteString.Hex(bytes.Take(64));

    private (CheckResult, string) History()
    {
        var counts = Link.Statistics;
        return (
            counts.Silences + counts.Garbled + counts.Reopenings == 0 ? CheckResult.Pass : CheckResult.Warning,
            $"{counts.Requests} requests since connecting: {counts.Silences} unanswered, "
                + $"{counts.Garbled} garbled, {counts.Resends} resent, {counts.Reopenings} reconnections"
        );
    }
}
