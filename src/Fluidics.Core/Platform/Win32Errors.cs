namespace Fluidics;

/// <summary>The error codes of Windows that are told apart here.</summary>
internal static class Win32Errors
{
    public const int InvalidParameter = 87;
    public const int Aborted = 995;
    public const int Pending = 997;

    private const int AccessDenied = 5;
    private const int SharingViolation = 32;
    private const int SemaphoreTimeout = 121;
    private const int Busy = 170;
    private const int WaitTimeout = 258;
    private const int CounterTimeout = 1121;
    private const int Timeout = 1460;

    /// <summary>Whether this is how a device that another program has open refuses to be opened.</summary>
    public static bool IsInUse(int error) => error is AccessDenied or SharingViolation or Busy;

    public static bool IsTimeout(int error) => error is SemaphoreTimeout or WaitTimeout or CounterTimeout or Timeout;
}
