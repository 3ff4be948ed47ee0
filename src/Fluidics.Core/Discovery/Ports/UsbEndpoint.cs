using System.Text.RegularExpressions;
using Fluidics;
using Fluidics.Discovery;
using Fluidics.Lines;

[assembly: Register(typeof(UsbScheme))]

namespace Fluidics.Discovery;

internal sealed class UsbScheme : PortScheme
{
    public override string Name => "usb";

    public override Endpoint Parse(string port) => new UsbEndpoint(port, PortList.All);
}

/// <summary>
/// An adapter named by its USB identity, <c>usb://vendor:product/serial[/interface]</c>. It is looked up at each
/// opening.
/// </summary>
internal sealed class UsbEndpoint : Endpoint
{
    private readonly Func<IReadOnlyList<FluidPort>> _list;

    public UsbEndpoint(string name, Func<IReadOnlyList<FluidPort>> list)
        : base(name) =>
        _list = Regex.IsMatch(name, @"\A[^:]+://[0-9A-Fa-f]{4}:[0-9A-Fa-f]{4}/[^/]+(/[1-9][0-9]*)?\z")
            ? list
            : throw Require.Invalid(
                $"Port {Require.Quote(name)} does not name a USB adapter. "
                    + "Give its StableName from Get-FluidPort, such as usb://0403:6001/A50285BI."
            );

    public override string Key => Matches() is [var port] ? new SerialEndpoint(port.Port).Key : Name.ToUpperInvariant();

    /// <summary>Null for a port that is not a USB adapter with a serial number.</summary>
    public static string? NameOf(FluidPort port) =>
        port is { VendorId: { } vendor, ProductId: { } product, UsbSerialNumber: { } serial }
            ? $"usb://{vendor}:{product}/{Uri.EscapeDataString(serial)}"
                + (port.Interface == 0 ? "" : "/" + Numbers.Format(port.Interface))
            : null;

    public override ILine Open(LineSettings settings, CancellationToken cancel) =>
        Matches() switch
        {
            [var port] => new SerialEndpoint(port.Port).Open(settings, cancel),
            [] => throw new FluidException(
                FluidError.PortNotFound,
                $"No adapter {Name} is plugged in. Get-FluidPort lists those that are."
            ),
            var twins => throw new FluidException(
                FluidError.PortNotFound,
                $"{Name} fits {string.Join(" and ", twins.Select(port => port.Port))}, "
                    + "which have the same serial number. Give one of those names instead."
            ),
        };

    private FluidPort[] Matches() =>
        [.. _list().Where(port => Name.Equals(NameOf(port), StringComparison.OrdinalIgnoreCase))];
}
