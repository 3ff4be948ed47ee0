using System.Runtime.InteropServices;

namespace Fluidics;

/// <summary>Who owns a file, and which file it is whatever its name.</summary>
/// <param name="Mode">Its type and its permissions, as in st_mode.</param>
internal readonly record struct FileFacts(uint Owner, int Mode, (ulong Device, ulong Number) Identity);

/// <summary>What .NET Standard cannot ask or do about files on Linux and macOS.</summary>
internal static class UnixFiles
{
    private const string Library = "libc";
    private const int OwnerOnly = 0b111_000_000;
    private const int Folder = 0x4000;
    private const int CurrentFolder = -100;
    private const int KeepLinks = 0x100;
    private const int EmptyPath = 0x1000;
    private const uint BasicFacts = 0x7FF;
    private const int SetOpenFileLock = 37;
    private const short WriteLock = 1;

    public static uint UserId => geteuid();

    /// <summary>Null where there is no such file, or where the system does not tell. Only Linux does.</summary>
    public static FileFacts? FactsOf(string path, bool followsLinks) =>
        Ask(CurrentFolder, path, followsLinks ? 0 : KeepLinks);

    /// <inheritdoc cref="FactsOf(string, bool)"/>
    public static FileFacts? FactsOf(FileStream file) => Ask(DescriptorOf(file), "", EmptyPath);

    /// <summary>Makes a folder that only this user can enter, unless one of that name is there.</summary>
    public static void MakePrivateFolder(string path) => _ = mkdir(Libc.CString(path), OwnerOnly);

    /// <summary>
    /// Whether this is a folder, and no link to one, that is this user's and that nobody else can enter.
    /// </summary>
    public static bool IsPrivateFolder(string path) =>
        FactsOf(path, followsLinks: false) is { } facts
        && facts.Owner == UserId
        && (facts.Mode & 0xF1FF) == (Folder | OwnerOnly);

    /// <summary>
    /// Locks a byte past any real end of the file, and returns false if another writer has it. The lock belongs to
    /// this opening: a classic one is dropped as soon as anything in the process has read the file.
    /// </summary>
    public static bool TryLock(FileStream file)
    {
        if (!Libc.IsLinux || IntPtr.Size < 8)
        {
            return true;
        }

        var range = new LockRange
        {
            Type = WriteLock,
            Start = long.MaxValue - 1,
            Length = 1,
        };
        return fcntl(DescriptorOf(file), SetOpenFileLock, ref range) == 0
            || (Libc.LastError is var error && error != Libc.WouldBlock && error != Libc.AccessDenied);
    }

    private static int DescriptorOf(FileStream file) => (int)file.SafeFileHandle.DangerousGetHandle();

    // Unlike stat, statx has the same layout on every processor.
    private static FileFacts? Ask(int folder, string path, int flags)
    {
        var answer = new byte[256];
        try
        {
            return Libc.IsLinux && statx(folder, Libc.CString(path), flags, BasicFacts, answer) == 0
                ? new FileFacts(
                    BitConverter.ToUInt32(answer, 20),
                    BitConverter.ToUInt16(answer, 28),
                    (BitConverter.ToUInt64(answer, 136), BitConverter.ToUInt64(answer, 32))
                )
                : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    [DllImport(Library)]
    private static extern uint geteuid();

    [DllImport(Library)]
    private static extern int mkdir(byte[] path, int mode);

    [DllImport(Library)]
    private static extern int statx(int folder, byte[] path, int flags, uint wanted, [Out] byte[] answer);

    [DllImport(Library, SetLastError = true)]
    private static extern int fcntl(int descriptor, int command, ref LockRange range);

    [StructLayout(LayoutKind.Sequential)]
    private struct LockRange
    {
        public short Type;
        public short Origin;
        public long Start;
        public long Length;
        public int Process;
    }
}
