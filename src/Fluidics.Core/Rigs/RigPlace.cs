using Fluidics.Lines;

namespace Fluidics.Rigs;

/// <summary>Compares who and where a connected device is with what its entry says.</summary>
internal static class RigPlace
{
    public static IEnumerable<RigDrift> Compare(RigDevice entry, FluidDevice device, RigMatches matches)
    {
        var wanted = entry.Family.Complete(entry.Options);
        var drift = new List<RigDrift>();
        void Check(string setting, object? expected, object? actual)
        {
            if (!string.Equals(expected?.ToString(), actual?.ToString(), StringComparison.OrdinalIgnoreCase))
            {
                drift.Add(new RigDrift(setting, expected?.ToString() ?? "none", actual?.ToString() ?? "none"));
            }
        }

        if (!matches.IsInPlace(entry))
        {
            if (entry.Via is not null)
            {
                Check(
                    "Via",
                    entry.Via,
                    device.Via is { } via && matches[entry.Via]?.Name == via ? entry.Via : device.Via
                );
            }
            else if (
                device.Via is not null
                || RigMatches.IsSimulated(wanted.Port)
                || Endpoint.Parse(wanted.Port!).Key != device.Link.Bus.Port.Endpoint.Key
            )
            {
                Check("Port", wanted.Port, device.Via is null ? device.Port : $"via {device.Via}");
            }

            Check("Address", wanted.Address, device.Address);
        }

        Check("SerialNumber", wanted.SerialNumber ?? device.SerialNumber, device.SerialNumber);
        Check("Protocol", wanted.Protocol, device.Protocol);
        if (entry.Via is null && device.Via is null)
        {
            var line = entry.Family.LineFor(wanted, device.Link.Bus.Port.Endpoint.HasParity);
            Check("BaudRate", entry.Family.BaudRateFor(wanted), device.BaudRate);
            Check("Parity", line.Parity, device.Parity);
            Check("StopBits", (int)line.StopBits, (int)device.StopBits);
        }

        return drift;
    }
}
