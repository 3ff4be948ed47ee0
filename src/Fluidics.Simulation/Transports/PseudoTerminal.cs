using System.Runtime.InteropServices;
using Fluidics.Lines;

namespace Fluidics.Simulation;

/// <summary>A pseudo-terminal that any serial program can open. It takes any baud rate, and no parity.</summary>
internal sealed class PseudoTerminal : IServedPort
{
    private const string Library = "libc";

    // ptsname answers in a buffer that the whole process shares.
    private static readonly object Naming = new();

    private readonly int _master;
    private readonly int _slave;
    private readonly DescriptorLine _line;
    private readonly string? _link;

    public PseudoTerminal(string? link)
    {
        if (Libc.IsWindows)
        {
            throw new FluidException(
                FluidError.NotSupported,
                "Windows has no pseudo-terminals. Use -Transport Tcp or Memory."
            );
        }

        _master = Libc.OpenTerminal("/dev/ptmx");
        _line = _master >= 0 ? new DescriptorLine(_master) : throw Failure("No pseudo-terminal can be opened");
        lock (Naming)
        {
            Name =
                grantpt(_master) == 0 && unlockpt(_master) == 0 ? Marshal.PtrToStringAnsi(ptsname(_master)) ?? "" : "";
        }

        // Held open and raw, so that the terminal neither hangs up between clients nor echoes.
        _slave = Libc.OpenTerminal(Name);
        var terminal = new byte[256];
        if (
            _slave < 0
            || tcgetattr(_slave, terminal) != 0
            || (link is not null && symlink(Libc.CString(Name), Libc.CString(link)) != 0)
        )
        {
            var error = Failure(
                link is null ? "The pseudo-terminal cannot be set up" : $"The link {link} cannot be made"
            );
            Dispose();
            throw error;
        }

        cfmakeraw(terminal);
        _ = tcsetattr(_slave, 0, terminal);
        (_link, Name) = (link, link ?? Name);
    }

    public string Name { get; }

    public int Read(byte[] buffer, TimeSpan timeout) => _line.Read(buffer, 0, buffer.Length, timeout);

    public void Write(byte[] buffer, int count) => _ = Libc.write(_master, ref buffer[0], count);

    public void Dispose()
    {
        if (_link is not null)
        {
            _ = unlink(Libc.CString(_link));
        }

        _ = Libc.close(_slave);
        _line.Dispose();
    }

    private static FluidException Failure(string what) =>
        new(
            FluidError.PortNotFound,
            $"{what} ({Libc.Failure(Libc.LastError).Message}). "
                + "Give a -LinkPath that does not exist yet, or use another -Transport."
        );

    [DllImport(Library, SetLastError = true)]
    private static extern int grantpt(int descriptor);

    [DllImport(Library, SetLastError = true)]
    private static extern int unlockpt(int descriptor);

    [DllImport(Library)]
    private static extern IntPtr ptsname(int descriptor);

    [DllImport(Library, SetLastError = true)]
    private static extern int tcgetattr(int descriptor, [Out] byte[] terminal);

    [DllImport(Library)]
    private static extern int tcsetattr(int descriptor, int moment, byte[] terminal);

    [DllImport(Library)]
    private static extern void cfmakeraw([In, Out] byte[] terminal);

    [DllImport(Library, SetLastError = true)]
    private static extern int symlink(byte[] target, byte[] link);

    [DllImport(Library)]
    private static extern int unlink(byte[] path);
}
