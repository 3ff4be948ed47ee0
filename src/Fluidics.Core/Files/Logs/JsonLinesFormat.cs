using System.Globalization;

namespace Fluidics.Files;

/// <summary>A kind of file in JSON Lines, whose first line names the kind and its version.</summary>
/// <param name="noun">What users call such a file.</param>
internal sealed class JsonLinesFormat(string noun, int version)
{
    // A long stretch of damage would otherwise be millions of warnings.
    private const int MostDamagedInARow = 100;

    public string Header => JsonLine.Format(("format", Name), ("version", version));

    private string Name => $"fluidics-{noun}";

    /// <summary>
    /// Reads a file of any length an entry at a time, even while it is being written. An entry that is not whole has
    /// no fields, and only the first of a long stretch of those are given. Control characters in a field are spelled
    /// out.
    /// </summary>
    public IEnumerable<LogEntry> Read(string path)
    {
        using var log = Open(path);
        var damaged = 0;
        while (TextFile.Guard(path, "read", log.Read) is var (number, piece))
        {
            // Joining files leaves their marks and headers among the lines. A power cut can leave a stretch of zeros.
            var mayMatter = damaged < MostDamagedInARow || piece.EndsWith("}", StringComparison.Ordinal);
            var text = mayMatter ? log.Decode(piece).Trim('\uFEFF', '\u001A') : "";
            var fields = JsonLine.Parse(text.Trim('\0', '\uFEFF', '\u001A'));
            if (text.Trim() is "" or "```" || (IsHeader(fields) && IsKnownVersion(fields!)))
            {
                continue;
            }

            damaged = fields is null ? damaged + 1 : 0;
            if (damaged <= MostDamagedInARow)
            {
                var breaksOff = text is ['{', ..] and not [.., '}'];
                yield return new LogEntry(number, fields is null ? null : MakePrintable(fields))
                {
                    IsOverwritten = text.Contains('\0') || (fields is null && !breaksOff),
                };
            }
        }
    }

    /// <summary>Throws unless the file is of this kind, and would stay whole if lines were added to it.</summary>
    public void CheckAppendable(string path)
    {
        using var log = Open(path);
        if (log.SavedAs is { } form)
        {
            throw new FluidException(
                FluidError.InvalidFile,
                $"{path} was saved again as {form}, so it can be read but not added to. Give a new path."
            );
        }
    }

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

    private LogText Open(string path)
    {
        var log = TextFile.Guard(path, "read", () => new LogText(path));
        try
        {
            var (line, header) = TextFile.Guard(path, "read", log.ReadHeader);
            return FaultOfHeader(header) is { } problem
                ? throw new FluidException(FluidError.InvalidFile, $"{path}, line {line}: {problem}")
                : log;
        }
        catch
        {
            log.Dispose();
            throw;
        }
    }

    private string? FaultOfHeader(string line)
    {
        var header = JsonLine.Parse(line);
        if (!IsHeader(header))
        {
            var hint = line.Length == 0 ? "It is empty." : $"A {noun} begins with {Header}.";
            return $"this is not a Fluidics {noun}, and it is left as it is. {hint} Give another path.";
        }

        return IsKnownVersion(header!)
            ? null
            : $"the {noun} has version {VersionOf(header!)}, and this Fluidics knows version {version}. "
                + "Update the module.";
    }
}
