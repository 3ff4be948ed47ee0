namespace Fluidics.Lines;

/// <summary>Opens serial ports on Linux and macOS.</summary>
internal static class UnixPorts
{
    public static bool IsPseudoTerminal(string realPath) =>
        realPath.StartsWith(Libc.IsLinux ? "/dev/pts/" : "/dev/ttys", StringComparison.Ordinal);

    /// <param name="lockFolders">Where lock files are looked for; by default, the usual places.</param>
    public static ILine Open(string name, LineSettings settings, IEnumerable<string>? lockFolders = null)
    {
        // Even opening a port raises its modem lines, so this comes before.
        UucpLock.ThrowIfHeld(name, lockFolders ?? UucpLock.UsualFolders);

        // Our descriptor comes first: once SerialPort has the port, nobody but root can open it.
        // It also gives the true cause of a failure, where SerialPort calls everything "access denied".
        var descriptor = Libc.OpenTerminal(name);
        if (descriptor < 0)
        {
            throw Explain(name, Libc.LastError);
        }

        try
        {
            var holder = Hold(name, descriptor, settings);
            return new DescriptorLine(descriptor, holder) { Settings = new TerminalSettings(descriptor) };
        }
        catch
        {
            _ = Libc.close(descriptor);
            throw;
        }
    }

    internal static FluidException Explain(string name, int error) =>
        error switch
        {
            Libc.AccessDenied or Libc.NotPermitted => new(
                FluidError.PortAccessDenied,
                $"You have no permission to open {name}. "
                    + "Add your user to the group that owns it (usually dialout or uucp), then log in again."
            ),
            Libc.Busy => SerialEndpoint.Busy(name),
            Libc.NoSuchFile when name.StartsWith("COM", StringComparison.OrdinalIgnoreCase) => new(
                FluidError.PortNotFound,
                $"{name} is a Windows port name. Here a port is a path such as /dev/ttyUSB0; Get-FluidPort lists them."
            ),
            Libc.NoSuchFile when !name.Contains('/') => new(
                FluidError.PortNotFound,
                $"There is no port {name}. Give the whole path, such as /dev/{name}; Get-FluidPort lists the ports."
            ),
            Libc.NoSuchFile => new(
                FluidError.PortNotFound,
                $"{name} does not exist. Check that the adapter is plugged in; Get-FluidPort lists the ports."
            ),
            _ => new(
                FluidError.PortNotFound,
                $"{name} cannot be opened as a serial port ({Libc.Failure(error).Message}). "
                    + "Get-FluidPort lists the ports."
            ),
        };

    /// <summary>A port opens even if no hardware is behind it. It is the first question to it that fails.</summary>
    internal static void RequireTerminal(string name, int descriptor)
    {
        if (Libc.isatty(descriptor) != 1)
        {
            throw Libc.LastError is (Libc.InputOutput or Libc.NoSuchDevice) and var error
                ? SerialEndpoint.OutOfOrder(name, Libc.Failure(error))
                : new FluidException(
                    FluidError.PortNotFound,
                    $"{name} is a file, not a serial port. Get-FluidPort lists the ports."
                );
        }
    }

    private static PortHolder Hold(string name, int descriptor, LineSettings settings)
    {
        var path = Libc.RealPath(name) ?? name;
        RequireTerminal(name, descriptor);
        if (Libc.IsExclusive(descriptor) || Libc.IsLockedByAnother(descriptor))
        {
            throw SerialEndpoint.Busy(name);
        }

        if (settings.Parity != LineParity.None && IsPseudoTerminal(path))
        {
            throw new FluidException(
                FluidError.NotSupported,
                $"{name} is a pseudo-terminal, which cannot take parity {settings.Parity}. Use -Parity None."
            );
        }

        try
        {
            var holder = new PortHolder(path, settings);
            if (IsPseudoTerminal(path))
            {
                // There the claim would outlive a killed process. The advisory lock does not.
                Libc.DropExclusive(descriptor);
            }

            return holder;
        }
        catch (UnauthorizedAccessException error)
        {
            throw SerialEndpoint.Busy(name, error);
        }
        catch (Exception error) when (error is IOException or ArgumentException)
        {
            RequireTerminal(name, descriptor);
            throw SerialEndpoint.Unsupported(name, settings, error);
        }
    }
}
