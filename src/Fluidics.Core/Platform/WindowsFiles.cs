using System.ComponentModel;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Fluidics;

/// <summary>What .NET Standard cannot ask or do about files and devices on Windows.</summary>
internal static class WindowsFiles
{
    private const uint ReadAndWrite = 0xC0000000;
    private const uint ShareAll = 7;
    private const uint OpenExisting = 3;
    private const uint Overlapped = 0x40000000;
    private const uint WithDevicePath = 2;
    private const int LongestPath = 32768;

    /// <summary>Opens a device for overlapped reads and writes, and keeps all others out of it.</summary>
    /// <exception cref="Win32Exception"/>
    public static SafeFileHandle OpenDevice(string path)
    {
        var device = CreateFileW(path, ReadAndWrite, 0, IntPtr.Zero, OpenExisting, Overlapped, IntPtr.Zero);
        return device.IsInvalid ? throw new Win32Exception(Marshal.GetLastWin32Error()) : device;
    }

    /// <summary>
    /// The system's own name for a file, with links, short names and drive letters resolved. Null if it gives none.
    /// </summary>
    public static string? FinalPath(string path)
    {
        // An opening that asks for no access is never in another's way.
        using var file = CreateFileW(path, 0, ShareAll, IntPtr.Zero, OpenExisting, 0, IntPtr.Zero);
        var name = new char[LongestPath];
        var length = file.IsInvalid ? 0 : GetFinalPathNameByHandleW(file, name, name.Length, WithDevicePath);
        return length is > 0 and < LongestPath ? new string(name, 0, length) : null;
    }

    [DllImport("kernel32.dll", CharSet = CharSet.Unicode, ExactSpelling = true, SetLastError = true)]
    private static extern SafeFileHandle CreateFileW(
        string path,
        uint access,
        uint sharing,
        IntPtr security,
        uint creation,
        uint flags,
        IntPtr template
    );

    [DllImport("kernel32.dll", CharSet = CharSet.Unicode, ExactSpelling = true)]
    private static extern int GetFinalPathNameByHandleW(SafeFileHandle file, [Out] char[] name, int size, uint form);
}
