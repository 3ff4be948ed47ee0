using System.Text;

namespace Fluidics.Files;

/// <summary>The characters of a data file: space, comments, words and strings, by PowerShell's rules.</summary>
internal sealed class DataScanner(string text, DataProblems problems)
{
    private int _at;
    private int _line = 1;
    private int _lineStart;

    public int Offset => _at;

    public bool AtEnd => _at >= text.Length;

    public char Next => Peek(0);

    public bool AtLineEnd => AtEnd || Next is '\r' or '\n';

    public bool AtString =>
        IsSingleQuote(Next)
        || IsDoubleQuote(Next)
        || (Next == '@' && (IsSingleQuote(Peek(1)) || IsDoubleQuote(Peek(1))));

    // PowerShell takes a word processor's curly quotes for straight ones.
    public static bool IsSingleQuote(char c) => c is '\'' or (>= '\u2018' and <= '\u201B');

    public DataPlace Place(string key) => new(_line, _at - _lineStart + 1, key, _at);

    public bool Take(string token)
    {
        var found = string.CompareOrdinal(text, _at, token, 0, token.Length) == 0;
        _at += found ? token.Length : 0;
        return found;
    }

    /// <summary>Skips space and comments, and line ends too if asked.</summary>
    public void SkipSpace(bool lineEnds)
    {
        while (!AtEnd)
        {
            var start = Place("");
            if (Take("<#"))
            {
                while (!Take("#>"))
                {
                    _ = AtEnd
                        ? throw problems.Fatal(start, "This comment is never closed. End it with #>.")
                        : Advance();
                }
            }
            else if (Next == '#')
            {
                While(c => c is not ('\r' or '\n'));
            }
            else if (Next == '`' && Peek(1) is '\r' or '\n')
            {
                Advance();
                SkipLineEnd();
            }
            else if (char.IsWhiteSpace(Next) && (lineEnds || !AtLineEnd))
            {
                Advance();
            }
            else
            {
                return;
            }
        }
    }

    /// <summary>Takes characters of this line while they fit.</summary>
    public string While(Func<char, bool> fits)
    {
        var start = _at;
        while (!AtLineEnd && fits(Next))
        {
            _at++;
        }

        return text.Substring(start, _at - start);
    }

    public string ReadString(string key)
    {
        var start = Place(key);
        var isHere = Take("@");
        var expands = IsDoubleQuote(Advance());
        bool IsQuote(char c) => expands ? IsDoubleQuote(c) : IsSingleQuote(c);
        var value = new StringBuilder();
        if (isHere)
        {
            While(char.IsWhiteSpace);
            _ = AtLineEnd
                ? SkipLineEnd()
                : throw problems.Fatal(
                    start,
                    "A here-string's text starts on the next line. Move it there, or remove the @."
                );
        }

        for (var lineEnd = 0; ;)
        {
            if (isHere && _at == _lineStart && IsQuote(Next) && Peek(1) == '@')
            {
                _at += 2;
                return value.ToString(0, lineEnd);
            }

            // Only a here-string may span lines, so that a missing quote is reported where it is missing.
            if (isHere ? AtEnd : AtLineEnd)
            {
                throw problems.Fatal(
                    start,
                    "This text has no closing quote. Add one, and write a quote inside the text twice."
                );
            }

            if (AtLineEnd)
            {
                lineEnd = value.Length;
                value.Append(SkipLineEnd());
                continue;
            }

            var c = Advance();
            if (!isHere && IsQuote(c) && !IsQuote(Next))
            {
                return value.ToString();
            }

            if (
                expands
                && c == '$'
                && (char.IsLetterOrDigit(Next) || Next is '_' or '(' or '{' or '?' or '$' or '^' or ':')
            )
            {
                problems.Add(
                    start,
                    "The file is read as data, so a $ in double quotes is not filled in. "
                        + "Write the value itself, in single quotes."
                );
            }

            value.Append(
                !isHere && IsQuote(c) ? Advance()
                : expands && c == '`' && !AtLineEnd ? Unescape(Advance(), start)
                : c
            );
        }
    }

    private static bool IsDoubleQuote(char c) => c is '"' or (>= '\u201C' and <= '\u201E');

    private char Unescape(char c, DataPlace place)
    {
        if (c is 'e' or 'u')
        {
            problems.Add(
                place,
                $"`{c} differs between PowerShell editions. Write the character itself, in single quotes."
            );
        }

        return "0abfnrtv".IndexOf(c) is >= 0 and var index ? "\0\a\b\f\n\r\t\v"[index] : c;
    }

    private char Peek(int ahead) => _at + ahead < text.Length ? text[_at + ahead] : '\0';

    private string SkipLineEnd()
    {
        var end =
            Next == '\r' && Peek(1) == '\n' ? "\r\n"
            : AtEnd ? ""
            : Next.ToString();
        foreach (var _ in end)
        {
            Advance();
        }

        return end;
    }

    private char Advance()
    {
        var c = text[_at++];
        if (c == '\n' || (c == '\r' && Next != '\n'))
        {
            (_line, _lineStart) = (_line + 1, _at);
        }

        return c;
    }
}
