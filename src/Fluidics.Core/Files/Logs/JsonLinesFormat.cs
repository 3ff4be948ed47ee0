using System.Globalization;
using System.Text;

namespace Fluidics.Files;

/// <summary>A kind of file in JSON Lines, whose first line names the kind and its version.</summary>
/// <param name="noun">What users call such a file.</param>
internal sealed class JsonLinesFormat(string noun, int version)
{
    private const int LongestHeader = 1000;

    // Stands for a file with no byte-order mark: it turns each byte into one character, and loses none.
    private static readonly Encoding Raw = Encoding.GetEncoding("iso-8859-1");

    public string Header => JsonLine.Format(("format", Name), ("version", version));

    private string Name => $"fluidics-{noun}";

    /// <summary>
    /// Reads a file of any length a line at a time, even while it is being written. A line that is not whole has no
    /// fields. Control characters in a field are spelled out.
    /// </summary>
    public IEnumerable<(int Number, Dictionary<string, string>? Fields)> Read(string path)
    {
        using var reader = Open(path);
        var lines = new LineReader(reader);
        for (var number = 1; TextFile.Guard(path, "read", lines.Read) is { } line; number++)
        {
            // Joining files leaves their marks and headers among the lines. A power cut can leave a stretch of zeros.
            var text = Decode(line, reader.CurrentEncoding).Trim('\uFEFF', '\u001A');
            var fields = JsonLine.Parse(text.Trim('\0', '\uFEFF', '\u001A'));
            if (text.Trim().Length > 0 && !(IsHeader(fields) && IsKnownVersion(fields!)))
            {
                yield return (number, fields is null ? null : MakePrintable(fields));
            }
        }
    }

    /// <summary>Throws unless the file is of this kind, and would stay whole if lines were added to it.</summary>
    public void CheckAppendable(string path)
    {
        using var reader = Open(path);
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

    // Leaves the reader at the end of the header, which is still on line 1.
    private StreamReader Open(string path) => TextFile.Guard(path, "read", () =>
        {
            var reader = new StreamReader(
                new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete),
                Raw,
                detectEncodingFromByteOrderMarks: true
            );
            var first = new StringBuilder();
            while (first.Length < LongestHeader && reader.Peek() is not (-1 or '\r' or '\n'))
            {
                first.Append((char)reader.Read());
            }

            var header = JsonLine.Parse(first.ToString());
            var problem =
                !IsHeader(header) ? $"this is not a Fluidics {noun}, and it is left as it is. Give another path."
                : !IsKnownVersion(header!)
                    ? $"the {noun} has version {VersionOf(header!)}, and this Fluidics knows version {version}. "
                        + "Update the module."
                : null;
            if (problem is not null)
            {
                reader.Dispose();
                throw new FluidException(FluidError.InvalidFile, $"{path}, line 1: {problem}");
            }

            return reader;
        });
}
