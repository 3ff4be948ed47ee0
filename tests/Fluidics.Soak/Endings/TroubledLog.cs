using System.Text;
using Fluidics.Files;

namespace Fluidics.Soak.Endings;

/// <summary>A journal in memory, one of whose calls runs into trouble.</summary>
/// <param name="troubledCall">Which write or sync that is, from 1.</param>
/// <param name="trouble">Waits, or throws.</param>
internal sealed class TroubledLog(int troubledCall, Action trouble) : ILogFile
{
    private readonly StringBuilder _text = new();
    private int _calls;

    public string Path => "soak.jsonl";

    public string Text
    {
        get
        {
            lock (_text)
            {
                return _text.ToString();
            }
        }
    }

    public bool ReopenIfReplaced() => false;

    public void Append(string lines)
    {
        Count();
        lock (_text)
        {
            _text.Append(lines).Append('\n');
        }
    }

    public void Sync() => Count();

    public void Dispose() { }

    private void Count()
    {
        if (Interlocked.Increment(ref _calls) == troubledCall)
        {
            trouble();
        }
    }
}
