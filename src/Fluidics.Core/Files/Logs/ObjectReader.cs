using System.Text;

namespace Fluidics.Files;

/// <summary>
/// Cuts JSON objects out of a text in which they are spread over lines or gathered in a list, in bounded memory. It
/// does not check them. What is between them comes as a piece of its own, unless it is a list's punctuation.
/// </summary>
/// <param name="start">What has already been taken from the reader.</param>
/// <param name="reader">Null if there is no more than that.</param>
/// <param name="line">The number of the line that <paramref name="start"/> begins.</param>
internal sealed class ObjectReader(string start, TextReader? reader, int line)
{
    private const int LongestStray = 16;

    private char[] _block = start.ToCharArray();
    private int _count = start.Length;
    private int _next;
    private int _line = line;
    private bool _isAfterReturn;
    private bool _isInList;
    private bool _isInStray;

    /// <summary>The next piece and the line where it begins, or null at the end.</summary>
    public (int Line, string Text)? Read()
    {
        while (Peek() is { } c && c != '{' && (_isInStray || char.IsWhiteSpace(c) || c is '[' or ',' or ']'))
        {
            _isInList = c == '[' || (_isInList && c != ']');
            _isInStray &= c is not ('\r' or '\n');
            Take();
        }

        var (first, next) = (_line, Peek());
        if (next is null)
        {
            // A list that is never closed has lost its end.
            var wasInList = _isInList;
            _isInList = false;
            return wasInList ? (first, "[") : null;
        }

        return (first, next == '{' ? ReadObject() : ReadStray());
    }

    // The rest of a long one is passed over by the next call.
    private string ReadStray()
    {
        var text = new StringBuilder();
        while (text.Length < LongestStray && Peek() is { } c and not ('{' or '[' or '\r' or '\n'))
        {
            text.Append(Take());
        }

        _isInStray = text.Length == LongestStray;
        return text.ToString();
    }

    // An object that was cut ends where the next begins, so that it takes no others with it.
    private string ReadObject()
    {
        var text = new StringBuilder();
        var (depth, before, isInString, isEscaped) = (0, ':', false, false);
        while (Peek() is { } c && !(c == '{' && !isInString && depth == 1 && before != ':'))
        {
            _isInStray = text.Length >= LineReader.LongestLine;
            if (_isInStray)
            {
                return "{";
            }

            text.Append(Take());
            if (isInString)
            {
                isInString = c is not ('\r' or '\n') && (isEscaped || c != '"');
                isEscaped = isInString && !isEscaped && c == '\\';
            }
            else if (!char.IsWhiteSpace(c))
            {
                (before, isInString) = (c, c == '"');
                depth += c is '{' or '[' ? 1 : 0;
                if (c is '}' or ']' && --depth == 0)
                {
                    break;
                }
            }
        }

        _isInList &= depth == 0 || Peek() is not null;
        return text.ToString();
    }

    private char? Peek()
    {
        if (_next == _count && reader is not null)
        {
            _block = _block.Length < 16_384 ? new char[16_384] : _block;
            (_next, _count) = (0, reader.Read(_block, 0, _block.Length));
        }

        return _next < _count ? _block[_next] : null;
    }

    private char Take()
    {
        var c = _block[_next++];
        _line += c == '\r' || (c == '\n' && !_isAfterReturn) ? 1 : 0;
        _isAfterReturn = c == '\r';
        return c;
    }
}
