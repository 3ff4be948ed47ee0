using System.IO.Ports;
using Fluidics.Timing;

namespace Fluidics.Lines;

/// <summary>Opens serial ports on Windows.</summary>
internal static class WindowsPorts
{
    private const int Attempts = 5;
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(100);

    /// <summary>
    /// <c>com3</c>, <c>COM3:</c> and <c>\\.\COM3</c> are all <c>COM3</c>. Some drivers register names with junk after a
    /// NUL.
    /// </summary>
    public static string Normalize(string name) =>
        name.Split('\0')[0].Trim().Replace(@"\\.\", "").TrimEnd(':').ToUpperInvariant();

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
        Open(
            name,
            settings,
            SerialPort.GetPortNames,
            Clock.System,
            () =>
            {
                var holder = new PortHolder(name, settings);
                return new StreamLine(holder.Stream, holder.Available, holder);
            },
            cancel
        );

    /// <summary>
    /// A port that was just closed or plugged in refuses to open for a moment, so a refusal is tried again.
    /// </summary>
    internal static ILine Open(
        string name,
        LineSettings settings,
        Func<string[]> listPorts,
        Clock clock,
        Func<ILine> open,
        CancellationToken cancel
    )
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return open();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                var ports = Clean(listPorts());
                if (!ports.Contains(name))
                {
                    var present =
                        ports.Length == 0
                            ? "This machine has no serial ports"
                            : $"This machine has {string.Join(", ", ports)}";
                    throw new FluidException(
                        FluidError.PortNotFound,
                        $"There is no port {name}. {present}. Check that the adapter is plugged in.",
                        error
                    );
                }

                if (attempt == Attempts || error is ArgumentException)
                {
                    throw error is UnauthorizedAccessException
                        ? SerialEndpoint.Busy(name, error)
                        : SerialEndpoint.Unsupported(name, settings, error);
                }
            }

            clock.Sleep(RetryPause, cancel);
        }
    }
}
