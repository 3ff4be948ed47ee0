using System.Globalization;
using System.Text;

namespace Fluidics.Files;

/// <summary>A kind of file in JSON Lines, whose first line names the kind and its version.</summary>
/// <param name="noun">What users call such a file.</param>
internal sealed class JsonLinesFormat(string noun, int version)
{
    private const int LongestHeader = 1000;
    private const int MostRemarks = 100;

    // A long stretch of damage would otherwise be millions of warnings.
    private const int MostDamagedInARow = 100;

    // Stands for a file with no byte-order mark: it turns each byte into one character, and loses none.
    private static readonly Encoding Raw = Encoding.GetEncoding("iso-8859-1");

    public string Header => JsonLine.Format(("format", Name), ("version", version));

    private string Name => $"fluidics-{noun}";

    /// <summary>
    /// Reads a file of any length a line at a time, even while it is being written. A line that is not whole has no
    /// fields, and only the first of a long stretch of such lines are given. Control characters in a field are spelled
    /// out.
    /// </summary>
    public IEnumerable<(int Number, Dictionary<string, string>? Fields)> Read(string path)
    {
        using var reader = Open(path, out var headerLine);
        var damaged = 0;
        var lines = new LineReader(reader);
        for (var number = headerLine; TextFile.Guard(path, "read", lines.Read) is { } line; number++)
        {
            // Joining files leaves their marks and headers among the lines. A power cut can leave a stretch of zeros.
            var mayMatter = damaged < MostDamagedInARow || line.EndsWith("}", StringComparison.Ordinal);
            var text = mayMatter ? Decode(line, reader.CurrentEncoding).Trim('\uFEFF', '\u001A') : "";
            var fields = JsonLine.Parse(text.Trim('\0', '\uFEFF', '\u001A'));
            if (text.Trim() is "" or "```" || (IsHeader(fields) && IsKnownVersion(fields!)))
            {
                continue;
            }

            damaged = fields is null ? damaged + 1 : 0;
            if (damaged <= MostDamagedInARow)
            {
                yield return (number, fields is null ? null : MakePrintable(fields));
            }
        }
    }

    /// <summary>Throws unless the file is of this kind, and would stay whole if lines were added to it.</summary>
    public void CheckAppendable(string path)
    {
        using var reader = Open(path, out _);
        if (reader.CurrentEncoding is not UTF8Encoding && !Raw.Equals(reader.CurrentEncoding))
        {
            throw new FluidException(
                FluidError.InvalidFile,
                $"{path} was saved again as {reader.CurrentEncoding.WebName}, "
                    + "so it can be read but not added to. Give a new path."
            );
        }
    }

    // These files are written in ASCII. Anything more comes from a program that has saved one again.
    private static string Decode(string line, Encoding readAs) =>
        Raw.Equals(readAs) && line.Any(c => c > 0x7F) ? TextFile.Decode(Raw.GetBytes(line.TrimStart('\0'))) : line;

    private static Dictionary<string, string> MakePrintable(Dictionary<string, string> fields)
    {
        foreach (var field in fields.Where(field => Printable.HasCode(field.Value)).ToList())
        {
            fields[field.Key] = Printable.Of(field.Value);
        }

        return fields;
    }

    private static string? VersionOf(Dictionary<string, string> header) =>
        header.TryGetValue("version", out var text) ? text : null;

    private bool IsHeader(Dictionary<string, string>? fields) =>
        fields is not null && fields.TryGetValue("format", out var format) && format == Name;

    private bool IsKnownVersion(Dictionary<string, string> header) =>
        double.TryParse(VersionOf(header), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && number == version;

    // Leaves the reader at the end of the header, before its line end.
    private StreamReader Open(string path, out int headerLine)
    {
        var reader = TextFile.Guard(path, "read", () =>
            new StreamReader(
                new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete),
                Raw,
                detectEncodingFromByteOrderMarks: true
            )
        );
        try
        {
            (headerLine, var first) = TextFile.Guard(path, "read", () => ReadFirstLine(reader));
            return FaultOfHeader(first) is { } problem
                ? throw new FluidException(FluidError.InvalidFile, $"{path}, line {headerLine}: {problem}")
                : reader;
        }
        catch
        {
            reader.Dispose();
            throw;
        }
    }

    // The first line that is neither empty nor a remark that someone has put above the header.
    private static (int Number, string Text) ReadFirstLine(StreamReader reader)
    {
        for (var number = 1; ; number++)
        {
            var line = new StringBuilder();
            while (line.Length < LongestHeader && reader.Peek() is not (-1 or '\r' or '\n'))
            {
                line.Append((char)reader.Read());
            }

            var text = line.ToString().Trim();
            var isRemark = text is "" or ['#' or '`', ..] or ['/', '/', ..];
            if (!isRemark || number > MostRemarks || reader.Peek() is not ('\r' or '\n'))
            {
                return (number, text);
            }

            if (reader.Read() == '\r' && reader.Peek() == '\n')
            {
                reader.Read();
            }
        }
    }

    private string? FaultOfHeader(string line)
    {
        var header = JsonLine.Parse(line);
        if (!IsHeader(header))
        {
            var hint = line is ['[', ..] ? $" A {noun} has one JSON object on each line, and no list around them." : "";
            return $"this is not a Fluidics {noun}, and it is left as it is. Give another path.{hint}";
        }

        return IsKnownVersion(header!)
            ? null
            : $"the {noun} has version {VersionOf(header!)}, and this Fluidics knows version {version}. "
                + "Update the module.";
    }
}
