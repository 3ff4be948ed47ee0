namespace Fluidics.Lines;

/// <summary>
/// The settings of a Unix port as we made them. They belong to the port and not to our descriptor, so another program
/// can change them, as <c>stty sane</c> does. The port would then echo, change line ends or run at another speed.
/// </summary>
internal sealed class TerminalSettings
{
    // More than the termios of any system. Its layout does not matter, since it is only compared and put back.
    private const int Size = 128;

    private readonly int _descriptor;
    private readonly byte[] _ours = new byte[Size];
    private readonly byte[] _found = new byte[Size];

    public TerminalSettings(int descriptor)
    {
        _descriptor = descriptor;
        _ = Libc.tcgetattr(descriptor, _ours);
    }

    /// <summary>How often they had to be put back.</summary>
    public int Restorations { get; private set; }

    /// <summary>Puts them back if they have changed, and drops what has come in under the others.</summary>
    public void Restore()
    {
        if (AreOurs())
        {
            return;
        }

        if (!Libc.SetTerminal(_descriptor, _ours) || !AreOurs())
        {
            throw new IOException("Another program has changed the settings of the port");
        }

        Restorations++;
    }

    // A port that cannot be asked is gone, and the write that follows says so.
    private bool AreOurs()
    {
        var isSame = true;
        if (Libc.tcgetattr(_descriptor, _found) == 0)
        {
            for (var i = 0; i < Size; i++)
            {
                isSame &= _found[i] == _ours[i];
            }
        }

        return isSame;
    }
}
