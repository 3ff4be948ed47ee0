using System.ComponentModel;
using System.IO.Ports;
using Fluidics.Timing;

namespace Fluidics.Lines;

/// <summary>Opens serial ports on Windows.</summary>
internal static class WindowsPorts
{
    private const int Attempts = 5;
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(100);

    /// <summary>
    /// <c>com3</c>, <c>COM03</c>, <c>COM3:</c> and <c>\\.\COM3</c> are all <c>COM3</c>. Some drivers register names
    /// with junk after a NUL.
    /// </summary>
    public static string Normalize(string name)
    {
        name = name.Split('\0')[0].Trim().Replace(@"\\.\", "").TrimEnd(':').ToUpperInvariant();
        return NumberOf(name) is { } number ? $"COM{number}" : name;
    }

    public static string[] Clean(IEnumerable<string> names) =>
        [
            .. names
                .Select(Normalize)
                .Where(name => name.Length > 0)
                .Distinct()
                .OrderBy(name => name.Length)
                .ThenBy(name => name, StringComparer.Ordinal),
        ];

    public static ILine Open(string name, LineSettings settings, CancellationToken cancel) =>
        Open(name, settings, SerialPort.GetPortNames, Clock.System, ComDriver.Open, cancel);

    /// <summary>
    /// A port that was just closed or plugged in refuses to open for a moment, so a refusal is tried again.
    /// </summary>
    internal static ILine Open(
        string name,
        LineSettings settings,
        Func<string[]> listPorts,
        Clock clock,
        Func<string, IComDriver> open,
        CancellationToken cancel
    )
    {
        // Any other name could be that of a disk or a printer.
        if (NumberOf(name) is null)
        {
            ThrowIfMissing(name, listPorts(), null);
        }

        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return Open(name, settings, open);
            }
            catch (FluidException error) when (error.InnerException is Win32Exception cause)
            {
                ThrowIfMissing(name, listPorts(), cause);

                // A Bluetooth port whose device is away has taken seconds to time out already.
                if (attempt == Attempts || Win32Errors.IsTimeout(cause.NativeErrorCode))
                {
                    throw;
                }
            }

            clock.Sleep(RetryPause, cancel);
        }
    }

    private static int? NumberOf(string name) =>
        name.StartsWith("COM", StringComparison.Ordinal) && Numbers.TryParseDigits(name.Substring(3), out var number)
            ? number
            : null;

    private static ComLine Open(string name, LineSettings settings, Func<string, IComDriver> open)
    {
        IComDriver? driver = null;
        try
        {
            driver = open(name);
            Configure(name, driver, settings);
            var line = new ComLine(driver);
            driver = null;
            return line;
        }
        catch (Win32Exception error)
        {
            var isHeld = driver is null && Win32Errors.IsInUse(error.NativeErrorCode);
            throw isHeld ? SerialEndpoint.Busy(name, error) : SerialEndpoint.OutOfOrder(name, error);
        }
        finally
        {
            if (driver is not null)
            {
                PortCloser.Close(driver);
            }
        }
    }

    private static void Configure(string name, IComDriver driver, LineSettings settings)
    {
        var found = driver.GetState();
        try
        {
            driver.SetState(found.With(settings).Raw());
        }
        catch (Win32Exception error)
        {
            // Most USB drivers have one code for all that goes wrong. If the port also refuses the settings that it
            // has, ours are not the cause.
            if (error.NativeErrorCode != Win32Errors.InvalidParameter)
            {
                driver.SetState(found.Raw());
            }

            throw SerialEndpoint.Unsupported(name, settings, error);
        }

        // Port-powered converters and some USB devices need both. Not every driver takes them from the settings, and
        // Windows' own USB driver passes RTS on only when DTR is set.
        driver.Signal(ModemSignal.RaiseRts);
        driver.Signal(ModemSignal.RaiseDtr);
    }

    private static void ThrowIfMissing(string name, string[] listed, Exception? cause)
    {
        var ports = Clean(listed);
        if (!ports.Contains(name))
        {
            var present =
                ports.Length == 0 ? "This machine has no serial ports" : $"This machine has {string.Join(", ", ports)}";
            throw new FluidException(
                FluidError.PortNotFound,
                $"There is no port {name}. {present}. Check that the adapter is plugged in.",
                cause
            );
        }
    }
}
