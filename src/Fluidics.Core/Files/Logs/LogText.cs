using System.Text;

namespace Fluidics.Files;

/// <summary>
/// A log that is open for reading, as pieces of text that should each be a JSON object. They are its lines, unless a
/// program has indented the objects or put them in a list.
/// </summary>
internal sealed class LogText : IDisposable
{
    private const int LongestHeader = 1000;
    private const int MostRemarks = 100;

    // Stands for a file with no byte-order mark: it turns each byte into one character, and loses none.
    private static readonly Encoding Raw = Encoding.GetEncoding("iso-8859-1");

    private readonly StreamReader _reader;
    private readonly LineReader _lines;
    private ObjectReader? _objects;
    private ObjectReader? _restOfLine;
    private int _line;

    public LogText(string path)
    {
        _reader = new StreamReader(
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete),
            Raw,
            detectEncodingFromByteOrderMarks: true
        );
        _lines = new LineReader(_reader);
    }

    /// <summary>What a program has made of the file, if lines of ASCII would now spoil it.</summary>
    public string? SavedAs =>
        _objects is not null ? "a JSON list or as indented JSON"
        : _reader.CurrentEncoding is UTF8Encoding || Raw.Equals(_reader.CurrentEncoding) ? null
        : _reader.CurrentEncoding.WebName;

    /// <summary>The first piece, below any remarks that someone has put above it. It is read before the rest.</summary>
    public (int Line, string Text) ReadHeader()
    {
        var first = ReadFirstLine();
        var isOneObject = !MayHoldSeveral(first) && JsonLine.Parse(first) is not null;
        if (isOneObject || first.TrimStart() is not ['[' or '{', ..])
        {
            return (_line, first.Trim());
        }

        _objects = new ObjectReader(first, _reader, _line);
        return _objects.Read() ?? (_line, first);
    }

    /// <summary>The next piece and the line where it begins, or null at the end.</summary>
    public (int Line, string Text)? Read()
    {
        if (_objects is not null)
        {
            return _objects.Read();
        }

        if (_restOfLine?.Read() is { } piece)
        {
            return piece;
        }

        if (_lines.Read() is not { } text)
        {
            return null;
        }

        var line = _line++;
        _restOfLine = MayHoldSeveral(text) ? new ObjectReader(text, null, line) : null;
        return _restOfLine?.Read() ?? (line, text);
    }

    /// <summary>Logs are written in ASCII. Anything more comes from a program that has saved one again.</summary>
    public string Decode(string piece) =>
        Raw.Equals(_reader.CurrentEncoding) && piece.Any(c => c > 0x7F)
            ? TextFile.Decode(Raw.GetBytes(piece.TrimStart('\0')))
            : piece;

    public void Dispose() => _reader.Dispose();

    // A lost line end puts two objects on one line, of which a parser would see only the first.
    private static bool MayHoldSeveral(string line) => line.IndexOf('}') != line.LastIndexOf('}');

    // Leaves the reader before the line's end.
    private string ReadFirstLine()
    {
        for (_line = 1; ; _line++)
        {
            var line = new StringBuilder();
            while (line.Length < LongestHeader && _reader.Peek() is not (-1 or '\r' or '\n'))
            {
                line.Append((char)_reader.Read());
            }

            var text = line.ToString();
            var isRemark = text.Trim() is "" or ['#' or '`', ..] or ['/', '/', ..];
            if (!isRemark || _line > MostRemarks || _reader.Peek() is not ('\r' or '\n'))
            {
                return text;
            }

            if (_reader.Read() == '\r' && _reader.Peek() == '\n')
            {
                _reader.Read();
            }
        }
    }
}
