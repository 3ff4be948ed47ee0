using System.Text;
using System.Text.RegularExpressions;

namespace Fluidics.Files;

/// <summary>Changes a data file's text only where its values change, so that comments, order and layout stay.</summary>
internal sealed class DataEditor
{
    private readonly List<(int Start, int End, string Text)> _edits = [];
    private readonly string _text;

    private DataEditor(string text) => _text = text;

    /// <param name="source">What <paramref name="text"/> was parsed as.</param>
    public static string Update(string text, DataTable source, DataTable wanted)
    {
        var editor = new DataEditor(text);
        editor.Merge(source, wanted);
        var lineEnd = Regex.Match(text, "\r\n|\n|\r") is { Success: true } first ? first.Value : Environment.NewLine;
        var result = new StringBuilder();
        var at = 0;
        foreach (var (start, end, replacement) in editor._edits.OrderBy(edit => edit.Start))
        {
            result.Append(text, at, start - at).Append(replacement.Replace("\r\n", "\n").Replace("\n", lineEnd));
            at = end;
        }

        return result.Append(text, at, text.Length - at).ToString();
    }

    private void Merge(DataValue old, DataValue wanted)
    {
        if (ReferenceEquals(old, wanted))
        {
            return;
        }

        if (old is DataTable oldTable && wanted is DataTable wantedTable)
        {
            MergeTables(oldTable, wantedTable);
        }
        else if (DataFile.Inline(old) != DataFile.Inline(wanted))
        {
            Replace(old, wanted);
        }
    }

    private void MergeTables(DataTable old, DataTable wanted)
    {
        var added = wanted.Where(entry => old.Find(entry.Key) is null).ToList();
        var brace = old.End - 1;
        var braceStandsAlone = StartsLine(brace);
        if (added.Count > 0 && !braceStandsAlone && _text.IndexOf('#', old.Place.Offset, brace - old.Place.Offset) < 0)
        {
            Replace(old, wanted);
            return;
        }

        foreach (var entry in old)
        {
            if (wanted.Find(entry.Key) is { } kept)
            {
                Merge(entry.Value, kept.Value);
            }
            else
            {
                Remove(entry);
            }
        }

        if (added.Count > 0)
        {
            var indent = old.LastOrDefault(entry => StartsLine(entry.Place.Offset)) is { } last
                ? IndentAt(last.Place.Offset)
                : IndentAt(brace) + "    ";
            var lines = string.Concat(
                added.Select(entry => $"{indent}{DataFile.Key(entry.Key)} = {DataFile.Layout(entry.Value, indent)}\n")
            );
            var at = braceStandsAlone ? LineStart(brace) : brace;
            _edits.Add((at, at, braceStandsAlone ? lines : $"\n{lines}{IndentAt(old.Place.Offset)}"));
        }
    }

    private void Replace(DataValue old, DataValue wanted) =>
        _edits.Add((old.Place.Offset, old.End, DataFile.Layout(wanted, IndentAt(old.Place.Offset))));

    private void Remove(DataEntry entry)
    {
        var rest = new Regex(@"\G[ \t;]*(\r\n|\n|\r)?").Match(_text, entry.Value.End);
        var lineEnd = rest.Groups[1];
        _edits.Add(
            lineEnd.Success && StartsLine(entry.Place.Offset)
                ? (LineStart(entry.Place.Offset), rest.Index + rest.Length, "")
                : (entry.Place.Offset, rest.Index + rest.Length - lineEnd.Length, "")
        );
    }

    private int LineStart(int offset) => offset == 0 ? 0 : _text.LastIndexOfAny(['\r', '\n'], offset - 1) + 1;

    private bool StartsLine(int offset) => LineStart(offset) + IndentAt(offset).Length == offset;

    private string IndentAt(int offset)
    {
        var start = LineStart(offset);
        var end = start;
        while (end < offset && _text[end] is ' ' or '\t')
        {
            end++;
        }

        return _text.Substring(start, end - start);
    }
}
