using System.Text;
using System.Text.RegularExpressions;

namespace Fluidics.Files;

/// <summary>Reads and writes PowerShell data files (.psd1). Nothing in a file is ever run.</summary>
internal static class DataFile
{
    public const int MaxMegabytes = 4;
    public const int MaxDepth = 32;
    private const int Width = 120;

    /// <summary>
    /// Reads the file at the path of <paramref name="problems"/>. It throws only where it cannot read on.
    /// </summary>
    public static DataTable Read(DataProblems problems) => Parse(TextFile.Read(problems.Path, MaxMegabytes), problems);

    public static DataTable Parse(string text, DataProblems problems) => new DataParser(text, problems).ReadFile();

    /// <summary>Writes the whole file or leaves the old one.</summary>
    public static void Write(string path, DataTable table, string? comment = null) =>
        TextFile.Write(path, Format(table, comment));

    /// <summary>Text that <see cref="Parse"/> and Import-PowerShellDataFile read back as the same values.</summary>
    public static string Format(DataTable table, string? comment = null)
    {
        var text = new StringBuilder();
        foreach (var line in comment?.Split('\r', '\n') ?? [])
        {
            text.AppendLine($"# {line}".TrimEnd());
        }

        AppendBlock(text, table, "");
        return text.AppendLine().ToString();
    }

    /// <summary>A value on one line.</summary>
    public static string Inline(DataValue value) =>
        value switch
        {
            DataTable table => table.Count == 0
                ? "@{}"
                : $"@{{ {string.Join("; ", table.Select(entry => $"{Key(entry.Key)} = {Inline(entry.Value)}"))} }}",
            DataList list => $"@({string.Join(", ", list.Items.Select(Inline))})",
            DataScalar { Kind: DataKind.Null } => "$null",
            DataScalar { Kind: DataKind.Flag } flag => "$" + flag.Text.ToLowerInvariant(),

            // PowerShell would drop the zeros of 007, and round or refuse 1.5s.
            DataScalar { Kind: DataKind.Number } number
                when Regex.IsMatch(number.Text, @"\A(-?(0|[1-9][0-9]{0,17})(\.[0-9]+)?|0x[0-9A-Fa-f]{1,7})\z") =>
                number.Text,
            _ => Quote(((DataScalar)value).Text),
        };

    /// <summary>A value as it is laid out after a key with this indent.</summary>
    public static string Layout(DataValue value, string indent)
    {
        var text = new StringBuilder();
        Append(text, value, indent, indent.Length, isItem: false);
        return text.ToString();
    }

    public static string Key(string key) => Regex.IsMatch(key, @"\A[A-Za-z_][A-Za-z0-9_]*\z") ? key : Quote(key);

    private static void Append(StringBuilder text, DataValue value, string indent, int column, bool isItem)
    {
        // A table stays on one line only as an item of a list, so that a change to a setting is a change to one line.
        var fits = value switch
        {
            DataTable table => table.All(entry => entry.Value is DataList { Items.Count: 0 })
                || (isItem && column + Inline(value).Length <= Width),
            DataList list => list.Items.Any(item => item is DataList)
                || (list.Items.All(item => item is DataScalar) && column + Inline(value).Length <= Width),
            _ => true,
        };
        if (fits)
        {
            text.Append(Inline(value));
        }
        else
        {
            AppendBlock(text, value, indent);
        }
    }

    private static void AppendBlock(StringBuilder text, DataValue value, string indent)
    {
        var inner = indent + "    ";
        var lines = value is DataTable table
            ? table.Select(entry => (Head: $"{inner}{Key(entry.Key)} = ", entry.Value))
            : ((DataList)value).Items.Select(item => (Head: inner, Value: item));
        text.AppendLine(value is DataTable ? "@{" : "@(");
        foreach (var (head, item) in lines)
        {
            Append(text.Append(head), item, inner, head.Length, value is DataList);
            text.AppendLine();
        }

        text.Append(indent).Append(value is DataTable ? '}' : ')');
    }

    private static string Quote(string text)
    {
        if (!text.Any(c => c is '\r' or '\n' or '\0'))
        {
            return $"'{string.Concat(text.Select(c => new string(c, DataScanner.IsSingleQuote(c) ? 2 : 1)))}'";
        }

        var escaped = Regex.Replace(text, "[`$\"\u201C-\u201E]", "`$0");
        return $"\"{escaped.Replace("\r", "`r").Replace("\n", "`n").Replace("\0", "`0")}\"";
    }
}
