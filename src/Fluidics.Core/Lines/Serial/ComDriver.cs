using System.ComponentModel;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Fluidics.Lines;

/// <summary>A COM port of Windows. Each transfer is overlapped, so that the wait for it can be given up.</summary>
internal sealed class ComDriver : IComDriver
{
    private const string Library = "kernel32.dll";
    private const int QueueSize = 4096;
    private const uint AbortAndClearBothWays = 0xF;

    private readonly SafeFileHandle _port;
    private readonly ManualResetEvent _ended = new(false);

    // The driver writes to these two until a transfer has ended, so they are outside the collector's reach.
    private readonly IntPtr _overlapped = Marshal.AllocHGlobal(Marshal.SizeOf<NativeOverlapped>());
    private IntPtr _bytes = Marshal.AllocHGlobal(QueueSize);
    private int _capacity = QueueSize;
    private int _startError;

    private ComDriver(SafeFileHandle port) => _port = port;

    private bool IsPending => _startError == Win32Errors.Pending;

    /// <exception cref="Win32Exception"/>
    public static ComDriver Open(string name)
    {
        // Only COM1 to COM9 can be opened without the prefix.
        var port = WindowsFiles.OpenDevice($@"\\.\{name}");

        // This is a request, which a driver may turn down.
        _ = SetupComm(port, QueueSize, QueueSize);
        return new ComDriver(port);
    }

    public ComState GetState()
    {
        var state = new ComState { Length = ComState.Size };
        Check(GetCommState(_port, ref state));
        return state;
    }

    public void SetState(ComState state) => Check(SetCommState(_port, ref state));

    // COMMTIMEOUTS: the gap between bytes, then a time for each byte and one for the whole, for reads and for writes.
    public void SetTimeouts(int readMs, int writeMs) => Check(SetCommTimeouts(_port, [0, 0, readMs, 0, writeMs]));

    public (bool HadLineError, int Waiting) ClearErrors()
    {
        Check(ClearCommError(_port, out var errors, out var queues));
        return (errors != 0, queues.Received);
    }

    public void Signal(ModemSignal signal) => _ = EscapeCommFunction(_port, signal);

    public void StartRead(int count)
    {
        Prepare(count);
        _startError = ErrorOf(ReadFile(_port, _bytes, count, IntPtr.Zero, _overlapped));
    }

    public void StartWrite(byte[] bytes)
    {
        Prepare(bytes.Length);
        Marshal.Copy(bytes, 0, _bytes, bytes.Length);
        _startError = ErrorOf(WriteFile(_port, _bytes, bytes.Length, IntPtr.Zero, _overlapped));
    }

    public (int Count, int Error)? Await(int milliseconds)
    {
        if (IsPending)
        {
            // Unlike WaitOne, this runs no COM calls meanwhile on the pipeline's thread, and is not interrupted.
            if (WaitForSingleObject(_ended.SafeWaitHandle, milliseconds) != 0)
            {
                return null;
            }

            _startError = 0;
        }

        var count = 0;
        var error = _startError != 0 ? _startError : ErrorOf(GetOverlappedResult(_port, _overlapped, out count, false));
        return (count, error);
    }

    public void Cancel() => _ = CancelIoEx(_port, _overlapped);

    public void Collect(byte[] buffer, int offset, int count) => Marshal.Copy(_bytes, buffer, offset, count);

    public void Drain() => _ = FlushFileBuffers(_port);

    public void Purge() => _ = PurgeComm(_port, AbortAndClearBothWays);

    public void Dispose()
    {
        _port.Dispose();

        // The memory of a transfer that never ends is left to the driver.
        if (!IsPending || _ended.WaitOne(0))
        {
            Marshal.FreeHGlobal(_overlapped);
            Marshal.FreeHGlobal(_bytes);
        }

        _ended.Dispose();
    }

    private static int ErrorOf(bool isDone) => isDone ? 0 : Marshal.GetLastWin32Error();

    private static void Check(bool isDone)
    {
        if (!isDone)
        {
            throw new Win32Exception(Marshal.GetLastWin32Error());
        }
    }

    private void Prepare(int count)
    {
        if (count > _capacity)
        {
            (_bytes, _capacity) = (Marshal.ReAllocHGlobal(_bytes, (IntPtr)count), count);
        }

        var overlapped = new NativeOverlapped { EventHandle = _ended.SafeWaitHandle.DangerousGetHandle() };
        Marshal.StructureToPtr(overlapped, _overlapped, fDeleteOld: false);
    }

    [DllImport(Library)]
    private static extern bool SetupComm(SafeFileHandle port, int received, int sent);

    [DllImport(Library, SetLastError = true)]
    private static extern bool GetCommState(SafeFileHandle port, ref ComState state);

    [DllImport(Library, SetLastError = true)]
    private static extern bool SetCommState(SafeFileHandle port, ref ComState state);

    [DllImport(Library, SetLastError = true)]
    private static extern bool SetCommTimeouts(SafeFileHandle port, int[] timeouts);

    [DllImport(Library, SetLastError = true)]
    private static extern bool ClearCommError(SafeFileHandle port, out uint errors, out Queues queues);

    [DllImport(Library)]
    private static extern bool EscapeCommFunction(SafeFileHandle port, ModemSignal signal);

    [DllImport(Library, SetLastError = true)]
    private static extern bool ReadFile(SafeFileHandle port, IntPtr bytes, int count, IntPtr done, IntPtr overlapped);

    [DllImport(Library, SetLastError = true)]
    private static extern bool WriteFile(SafeFileHandle port, IntPtr bytes, int count, IntPtr done, IntPtr overlapped);

    [DllImport(Library)]
    private static extern uint WaitForSingleObject(SafeWaitHandle handle, int milliseconds);

    [DllImport(Library, SetLastError = true)]
    private static extern bool GetOverlappedResult(SafeFileHandle port, IntPtr overlapped, out int count, bool waits);

    [DllImport(Library)]
    private static extern bool CancelIoEx(SafeFileHandle port, IntPtr overlapped);

    [DllImport(Library)]
    private static extern bool FlushFileBuffers(SafeFileHandle port);

    [DllImport(Library)]
    private static extern bool PurgeComm(SafeFileHandle port, uint what);

    /// <summary>COMSTAT.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Queues
    {
        public uint Flags;
        public int Received;
        public int Unsent;
    }
}
