namespace Fluidics.Lines;

/// <summary>A serial port of this machine.</summary>
internal sealed class SerialEndpoint(string name) : Endpoint(name)
{
    public override string Key => Libc.IsWindows ? WindowsPorts.Normalize(Name) : Libc.RealPath(Name) ?? Name;

    public override bool HasParity => !UnixPorts.IsPseudoTerminal(Key);

    public override ILine Open(LineSettings settings, CancellationToken cancel) =>
        Libc.IsWindows ? WindowsPorts.Open(Key, settings, cancel) : UnixPorts.Open(Name, settings);

    internal static FluidException Busy(string port, Exception? inner = null)
    {
        var holders = FileHolders.Of(port) is [_, ..] found ? $" It is open in {string.Join(" and ", found)}." : "";
        return new(
            FluidError.PortBusy,
            $"Another program holds {port}.{holders} Close that program, "
                + "or run Disconnect-FluidDevice in the PowerShell that has it.",
            inner
        );
    }

    internal static FluidException OutOfOrder(string port, Exception inner) =>
        new(
            FluidError.PortNotFound,
            $"{port} is listed, but does not work as a serial port ({inner.Message.Trim().TrimEnd('.')}). "
                + "Unplug the adapter and plug it in again. If that does not help, check its cable and its driver.",
            inner
        );

    internal static FluidException Unsupported(string port, LineSettings settings, Exception inner) =>
        new(
            FluidError.NotSupported,
            $"{port} cannot be set to {settings.BaudRate} baud, parity {settings.Parity}, "
                + $"{(int)settings.StopBits} stop bit(s) ({inner.Message.TrimEnd('.')}). "
                + "Change -BaudRate, -Parity or -StopBits, or use another adapter.",
            inner
        );
}
