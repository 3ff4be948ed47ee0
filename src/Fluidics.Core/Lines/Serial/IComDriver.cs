using System.ComponentModel;

namespace Fluidics.Lines;

/// <summary>The codes of EscapeCommFunction.</summary>
internal enum ModemSignal
{
    RaiseRts = 3,
    RaiseDtr = 5,
    DropDtr = 6,
}

/// <summary>
/// The Win32 calls on one open COM port, with no decisions of their own. One transfer is under way at a time.
/// </summary>
internal interface IComDriver : IDisposable
{
    /// <exception cref="Win32Exception"/>
    ComState GetState();

    /// <exception cref="Win32Exception"/>
    void SetState(ComState state);

    /// <summary>Sets how long a whole read and a whole write may take.</summary>
    /// <exception cref="Win32Exception"/>
    void SetTimeouts(int readMs, int writeMs);

    /// <summary>Clears any parity, framing or overrun error, and counts the bytes that wait to be read.</summary>
    /// <exception cref="Win32Exception"/>
    (bool HadLineError, int Waiting) ClearErrors();

    /// <summary>It does nothing on a port that has no modem lines.</summary>
    void Signal(ModemSignal signal);

    void StartRead(int count);

    void StartWrite(byte[] bytes);

    /// <summary>How the transfer ended, or null if it has not in this time. The error is 0 for a success.</summary>
    (int Count, int Error)? Await(int milliseconds);

    /// <summary>Asks for the transfer to end, and does not wait.</summary>
    void Cancel();

    /// <summary>Copies out the bytes of a read that has ended.</summary>
    void Collect(byte[] buffer, int offset, int count);

    /// <summary>Waits until all that was written has been sent.</summary>
    void Drain();

    /// <summary>Drops all that has not been sent.</summary>
    void Purge();
}
