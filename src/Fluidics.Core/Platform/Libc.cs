using System.Runtime.InteropServices;
using System.Text;

namespace Fluidics;

/// <summary>The C library calls behind the Unix fast path and the simulators' pseudo-terminals.</summary>
internal static class Libc
{
    public const int NoSuchFile = 2;
    public const int Interrupted = 4;
    public const int InputOutput = 5;
    public const int NoSuchDevice = 6;
    public const int NotPermitted = 1;
    public const int AccessDenied = 13;
    public const int Busy = 16;
    public const short Readable = 1;
    public const short Writable = 4;
    public const short HungUp = 0x10;
    public const short NotPollable = 0x20;

    private const string Library = "libc";

    public static bool IsWindows { get; } = RuntimeInformation.IsOSPlatform(OSPlatform.Windows);

    public static bool IsLinux { get; } = RuntimeInformation.IsOSPlatform(OSPlatform.Linux);

    public static int WouldBlock => IsLinux ? 11 : 35;

    /// <summary>O_RDWR, O_NOCTTY, O_NONBLOCK and O_CLOEXEC, whose values differ between Linux and macOS.</summary>
    public static int TerminalFlags => IsLinux ? 0x2 | 0x100 | 0x800 | 0x80000 : 0x2 | 0x20000 | 0x4 | 0x1000000;

    public static int LastError => Marshal.GetLastWin32Error();

    public static int ProcessId => getpid();

    /// <summary>
    /// Signal 0 is not sent. It only asks whether there is such a process, which may be another user's.
    /// </summary>
    public static bool IsAlive(int process) => kill(process, 0) == 0 || LastError == NotPermitted;

    /// <summary>Sets a terminal at once (TCSANOW), and drops what it has received (TCIFLUSH).</summary>
    public static bool SetTerminal(int descriptor, byte[] settings) =>
        tcsetattr(descriptor, 0, settings) == 0 && tcflush(descriptor, IsLinux ? 0 : 1) == 0;

    public static int OpenTerminal(string path) => open(CString(path), TerminalFlags);

    /// <summary>
    /// Takes the advisory lock that serial programs use to keep each other out. It holds against root too.
    /// </summary>
    public static bool IsLockedByAnother(int descriptor) => flock(descriptor, 2 | 4) != 0 && LastError == WouldBlock;

    /// <summary>
    /// TIOCGEXCL: whether a program has claimed the terminal. The system lets root open it all the same.
    /// </summary>
    public static bool IsExclusive(int descriptor) =>
        IsLinux && ioctl(descriptor, 0x80045440, out var isSet) == 0 && isSet != 0;

    /// <summary>TIOCNXCL: drops that claim.</summary>
    public static void DropExclusive(int descriptor) => _ = IsLinux ? ioctl(descriptor, 0x540D, out _) : 0;

    /// <summary>The path with every link followed, or null when it leads nowhere.</summary>
    public static string? RealPath(string path)
    {
        var resolved = new byte[4096];
        return realpath(CString(path), resolved) == IntPtr.Zero
            ? null
            : Encoding.UTF8.GetString(resolved, 0, Array.IndexOf(resolved, (byte)0));
    }

    /// <summary>Where one link points, without touching what is there. Null for anything else.</summary>
    public static string? LinkTarget(string path)
    {
        var target = new byte[4096];
        var length = (int)readlink(CString(path), target, target.Length);
        return length < 0 ? null : Encoding.UTF8.GetString(target, 0, length);
    }

    /// <summary>
    /// Waits for an event on a descriptor. Returns the events that came, or 0 after the timeout or a signal.
    /// </summary>
    public static short Poll(int descriptor, short events, TimeSpan timeout)
    {
        var entry = new PollEntry { Descriptor = descriptor, Events = events };
        var ticks = Math.Max(0, timeout.Ticks);

        // The Modbus silence is a few milliseconds, so Linux gets the call that counts finer than one.
        var time = new TimeSpec
        {
            Seconds = (nint)(ticks / TimeSpan.TicksPerSecond),
            Nanoseconds = (nint)(ticks % TimeSpan.TicksPerSecond * 100),
        };
        var ready = IsLinux
            ? ppoll(ref entry, 1, ref time, IntPtr.Zero)
            : poll(ref entry, 1, (int)Math.Ceiling((double)ticks / TimeSpan.TicksPerMillisecond));
        return ready >= 0 || LastError == Interrupted ? entry.Returned : throw Failure(LastError);
    }

    /// <summary>Does what <see cref="Poll"/> does, for one event of a terminal that poll does not serve.</summary>
    public static short Select(int descriptor, short wanted, TimeSpan timeout)
    {
        // A set has a bit for each descriptor, and is read in whole words.
        var set = new byte[((descriptor / 64) + 1) * 8];
        set[descriptor / 8] = (byte)(1 << (descriptor % 8));
        var (readers, writers) = wanted == Readable ? (set, (byte[]?)null) : (null, set);
        var microseconds = (Math.Max(0, timeout.Ticks) + 9) / 10;
        nint[] time = [(nint)(microseconds / 1_000_000), (nint)(microseconds % 1_000_000)];
        var ready = IsLinux
            ? select(descriptor + 1, readers, writers, null, time)
            : SelectOnMac(descriptor + 1, readers, writers, null, time);
        if (ready < 0 && LastError != Interrupted)
        {
            throw Failure(LastError);
        }

        // To select, a terminal that has hung up is just ready.
        return ready <= 0 ? (short)0 : isatty(descriptor) == 1 ? wanted : HungUp;
    }

    public static IOException Failure(int error) => new(Marshal.PtrToStringAnsi(strerror(error)));

    public static byte[] CString(string text) => Encoding.UTF8.GetBytes(text + "\0");

    [DllImport(Library, SetLastError = true)]
    public static extern nint read(int descriptor, ref byte buffer, nint count);

    [DllImport(Library, SetLastError = true)]
    public static extern nint write(int descriptor, ref byte buffer, nint count);

    [DllImport(Library)]
    public static extern int close(int descriptor);

    [DllImport(Library, SetLastError = true)]
    public static extern int isatty(int descriptor);

    [DllImport(Library)]
    public static extern int tcgetattr(int descriptor, [In, Out] byte[] settings);

    [DllImport(Library)]
    private static extern int tcsetattr(int descriptor, int when, byte[] settings);

    [DllImport(Library)]
    private static extern int tcflush(int descriptor, int queue);

    [DllImport(Library)]
    private static extern int getpid();

    [DllImport(Library, SetLastError = true)]
    private static extern int kill(int process, int signal);

    [DllImport(Library, SetLastError = true)]
    private static extern int open(byte[] path, int flags);

    [DllImport(Library, SetLastError = true)]
    private static extern int flock(int descriptor, int operation);

    [DllImport(Library)]
    private static extern int ioctl(int descriptor, nuint request, out int value);

    [DllImport(Library)]
    private static extern IntPtr realpath(byte[] path, byte[] resolved);

    [DllImport(Library)]
    private static extern nint readlink(byte[] path, byte[] target, nint size);

    [DllImport(Library)]
    private static extern IntPtr strerror(int error);

    [DllImport(Library, SetLastError = true)]
    private static extern int poll(ref PollEntry entry, nuint count, int milliseconds);

    [DllImport(Library, SetLastError = true)]
    private static extern int ppoll(ref PollEntry entry, nuint count, ref TimeSpec timeout, IntPtr signals);

    [DllImport(Library, SetLastError = true)]
    private static extern int select(int count, byte[]? readers, byte[]? writers, byte[]? failed, nint[] timeout);

    // The plain one refuses descriptors from 1024 on.
    [DllImport(Library, EntryPoint = "select$DARWIN_EXTSN", SetLastError = true)]
    private static extern int SelectOnMac(int count, byte[]? readers, byte[]? writers, byte[]? failed, nint[] timeout);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollEntry
    {
        public int Descriptor;
        public short Events;
        public short Returned;
    }

    [StructLayout(LayoutKind.Sequential)]
    internal struct TimeSpec
    {
        public nint Seconds;
        public nint Nanoseconds;
    }
}
