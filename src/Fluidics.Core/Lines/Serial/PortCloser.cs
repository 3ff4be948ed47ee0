namespace Fluidics.Lines;

/// <summary>Closes a serial port without ever hanging the caller, as a driver may after an unplug.</summary>
internal static class PortCloser
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    /// <summary>Disposes each part in turn. One that throws is ignored, and one that blocks is left to it.</summary>
    public static void Close(params IDisposable[] parts)
    {
        var closer = new Thread(() => Array.ForEach(parts, Dispose)) { IsBackground = true, Name = "Fluidics close" };
        closer.Start();
        closer.Join(Patience);
    }

    private static void Dispose(IDisposable part)
    {
        try
        {
            part.Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidOperationException)
        {
            // The device is gone, and so is anything left to close.
        }
    }
}
