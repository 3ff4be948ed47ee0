using System.Net;
using Fluidics.Lines;

namespace Fluidics.Discovery;

/// <summary>How one probe ended.</summary>
/// <param name="Found">The unit, then the modules behind it. Empty when it failed.</param>
/// <param name="HasHeard">Whether any byte came back, the echo aside.</param>
/// <param name="IsDoubled">Whether the replies came with about as many bytes again.</param>
internal sealed record ProbeResult(
    IReadOnlyList<FoundDevice> Found,
    FluidException? Failure,
    bool HasHeard,
    bool IsDoubled = false
);

/// <summary>Asks who is there by connecting read-only, and keeps the port open from one probe to the next.</summary>
internal sealed class Prober(Endpoint endpoint, SearchOptions options, SearchNotes notes) : IDisposable
{
    private Bus? _bus;

    /// <summary>
    /// Tries a guess. Returns null when the port cannot take its line settings, and throws when the port fails.
    /// </summary>
    /// <param name="isThorough">Whether to resend once, and to look behind a router.</param>
    public ProbeResult? Ask(Probe probe, TimeSpan timeout, bool isThorough, CancellationToken cancel)
    {
        var bus = Tune(probe.Line);
        var link = new DeviceLink(
            probe.Family,
            probe.Family.Complete(
                new ConnectionOptions(probe.Family.Type)
                {
                    Endpoint = endpoint,
                    Address = probe.Address,
                    BaudRate = options.BaudRate ?? probe.Line.BaudRate,
                    Parity = probe.Line.Parity,
                    StopBits = probe.Line.StopBits,
                    Protocol = options.Protocol,
                    ReadOnly = true,
                    Timeout = timeout,
                    RetryCount = isThorough ? 1 : 0,

                    // A late reply to a probe must not answer a connected device's request.
                    LateWindow = BusPool.UserCount(bus) > 1 ? DeviceLink.DefaultTimeout : TimeSpan.Zero,
                }
            )
        );
        using var device = probe.Family.Create(link);
        try
        {
            device.RetryAfterStop(() => Identify(link, cancel), cancel);
            var (replies, strays) = (Count(link, TraceDirection.Received), Count(link, TraceDirection.Discarded));
            var isDoubled = strays.Bytes * 2 >= replies.Bytes && strays.Bytes > 2 * replies.Frames;
            return new ProbeResult(
                Describe(device, isThorough ? Modules(device, cancel) : [], cancel),
                null,
                HasHeard: true,
                isDoubled
            );
        }
        catch (FluidException error)
            when (error is { Error: FluidError.NotSupported, InnerException: not ProtocolViolationException }
                && !bus.Port.IsOpen
            )
        {
            notes.Skipped(probe.Line, error);
            return null;
        }
        catch (FluidException error) when (bus.Port.IsOpen)
        {
            // A gateway's word that nothing answered is as good as silence.
            var isNobodyThere = error is { Error: FluidError.NoReply, DeviceCode: not null };
            var frames = Count(link, TraceDirection.Received).Frames + Count(link, TraceDirection.Discarded).Frames;
            return new ProbeResult([], error, HasHeard: frames > 0 && !isNobodyThere);
        }
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _bus, null) is { } bus)
        {
            BusPool.Release(bus);
        }
    }

    private static bool Identify(DeviceLink link, CancellationToken cancel)
    {
        link.EnsureVerified(cancel);
        return true;
    }

    private static (int Frames, int Bytes) Count(DeviceLink link, TraceDirection direction) =>
        link
            .Trace.Last(DeviceTrace.Capacity)
            .Where(entry => entry.Direction == direction)
            .Aggregate((0, 0), (sum, entry) => (sum.Item1 + 1, sum.Item2 + entry.Bytes.Count));

    private Bus Tune(LineSettings line)
    {
        if (_bus?.Port.Settings != line)
        {
            Dispose();
        }

        return _bus ??= BusPool.Lease(endpoint, line, EchoMode.Auto);
    }

    private IReadOnlyList<RoutedModule> Modules(FluidDevice device, CancellationToken cancel)
    {
        try
        {
            return device.RetryAfterStop(() => device.Link.Family.ModulesBehind(device, cancel), cancel);
        }
        catch (FluidException error)
        {
            notes.Warn($"The modules behind the {device.Name} could not be listed. {error.Reason}");
            return [];
        }
    }

    private FoundDevice[] Describe(FluidDevice device, IReadOnlyList<RoutedModule> modules, CancellationToken cancel)
    {
        var line =
            endpoint is TcpEndpoint && BusPool.UserCount(device.Link.Bus) <= 2 ? null : device.Link.Bus.Port.Settings;
        var routed = modules.Where(module => module.Type is not null).ToArray();
        var name = routed.Length == 0 ? null : $"{device.Type}-{device.SerialNumber}";
        return
        [
            new FoundDevice(device.Type, endpoint.Name)
            {
                Address = device.Address,
                SerialNumber = device.SerialNumber,
                Firmware = device.Firmware,
                BaudRate = line is null ? null : device.Link.Options.BaudRate,
                Parity = line?.Parity,
                StopBits = line?.StopBits,
                Protocol = device.Protocol,
                Name = name,
                Modules = new(modules.Select(module => $"{module.Kind} {module.SerialNumber}")),
            },
            .. routed.Select(module => new FoundDevice(module.Type!.Value, endpoint.Name)
            {
                SerialNumber = module.SerialNumber,
                Firmware = Firmware(device, module, cancel),
                Via = name,
            }),
        ];
    }

    private string? Firmware(FluidDevice router, RoutedModule module, CancellationToken cancel)
    {
        try
        {
            using var device = router.RetryAfterStop(
                () =>
                    FluidDevice.Connect(
                        new ConnectionOptions(module.Type!.Value) { Via = router, SerialNumber = module.SerialNumber },
                        cancel
                    ),
                cancel
            );
            return device.Firmware;
        }
        catch (FluidException error)
        {
            notes.Warn(
                $"The {router.Name} lists {module.Kind} {module.SerialNumber}, but that does not answer. {error.Reason}"
            );
            return null;
        }
    }
}
