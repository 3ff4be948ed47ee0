using System.Text;

namespace Fluidics.Files;

/// <summary>Reads lines in bounded memory, however long a damaged one is.</summary>
internal sealed class LineReader(TextReader reader)
{
    /// <summary>Room for the longest row of a sheet with each character escaped.</summary>
    public const int LongestLine = 8_000_000;

    private readonly char[] _block = new char[16_384];
    private readonly StringBuilder _line = new();
    private int _next;
    private int _count;
    private bool _isAfterReturn;

    /// <summary>
    /// The next line, or null at the end. A stretch of zeros, as a power cut leaves, comes as a single one. So does a
    /// line that is too long.
    /// </summary>
    public string? Read()
    {
        _line.Clear();
        var isAfterZero = false;
        while (_next < _count || Fill())
        {
            var c = _block[_next++];
            var endsReturn = c == '\n' && _isAfterReturn;
            _isAfterReturn = c == '\r';
            if (endsReturn)
            {
                continue;
            }

            if (c is '\r' or '\n')
            {
                return Line();
            }

            if (_line.Length <= LongestLine && !(isAfterZero && c == '\0'))
            {
                _line.Append(c);
            }

            isAfterZero = c == '\0';
        }

        return _line.Length > 0 ? Line() : null;
    }

    private string Line() => _line.Length > LongestLine ? "\0" : _line.ToString();

    private bool Fill()
    {
        (_next, _count) = (0, reader.Read(_block, 0, _block.Length));
        return _count > 0;
    }
}
