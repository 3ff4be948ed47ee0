namespace Fluidics.Files;

/// <summary>
/// Reads the data subset of PowerShell: tables, lists, text, numbers, <c>$true</c>, <c>$false</c> and <c>$null</c>.
/// </summary>
internal sealed class DataParser(string text, DataProblems problems)
{
    private const int LongestKey = 1000;

    // A message shows no more of the keys that lead to a value than this, and each value keeps them.
    private const int ShownKeys = 81;

    private readonly DataScanner _text = new(text, problems);
    private int _depth;

    public DataTable ReadFile()
    {
        _text.SkipSpace(lineEnds: true);
        var start = _text.Place("");
        if (!_text.Take("@{"))
        {
            throw problems.Fatal(
                start,
                _text.AtEnd
                    ? "The file is empty. Check that it is the right file."
                    : "A PowerShell data file starts with @{. Check that it is the right file."
            );
        }

        var table = ReadTable(start);
        SkipSeparators();
        return _text.AtEnd
            ? table
            : throw problems.Fatal(
                _text.Place(""),
                "Something follows the file's closing }. Remove it, or look above for a } too many."
            );
    }

    private static bool IsWord(char c) =>
        !char.IsWhiteSpace(c) && c is not (';' or ',' or '(' or ')' or '{' or '}' or '#' or '=' or '\'' or '"');

    private DataTable ReadTable(DataPlace start)
    {
        using var level = Descend(start);
        var table = new DataTable { Place = start };
        var above = start.Key.Length == 0 ? "" : start.Key.Substring(0, Math.Min(start.Key.Length, ShownKeys)) + ".";
        while (!Closes("}", start))
        {
            var place = _text.Place(start.Key);
            var isQuoted = _text.AtString;
            var key = isQuoted ? _text.ReadString(start.Key) : _text.While(IsWord);
            if (key.Length > LongestKey)
            {
                throw problems.Fatal(
                    place,
                    $"This key is longer than the limit of {LongestKey} characters. Check that it is the right file."
                );
            }

            place = place with { Key = above + key };
            _text.SkipSpace(lineEnds: false);
            if ((!isQuoted && key is "" or ['$', ..]) || !_text.Take("="))
            {
                throw problems.Fatal(
                    place with
                    {
                        Key = start.Key,
                    },
                    "A key and = belong here, as in Port = 'COM4'. "
                        + "Put a key that has spaces in quotes, and separate keys by ; or a new line."
                );
            }

            _text.SkipSpace(lineEnds: true);
            var value = ReadStatement(place.Key);
            if (table.Find(key) is { } first)
            {
                problems.Add(
                    place,
                    $"{Require.Quote(key)} is given twice; the first is on line {first.Place.Line}. "
                        + "Remove or rename one."
                );
            }
            else
            {
                table.Add(new DataEntry(key, value, place));
            }
        }

        table.End = _text.Offset;
        return table;
    }

    private DataList ReadList(DataPlace start)
    {
        using var level = Descend(start);
        var items = new List<DataValue>();
        while (!Closes(")", start))
        {
            var value = ReadStatement(start.Key);
            items.AddRange(value is DataList list ? list.Items : [value]);
        }

        return new DataList(items) { Place = start };
    }

    /// <summary>One value, or several with commas between them, up to the end of the statement.</summary>
    private DataValue ReadStatement(string key)
    {
        var start = _text.Place(key);
        var items = new List<DataValue> { ReadValue(key) };
        var isList = false;
        for (_text.SkipSpace(lineEnds: false); _text.Next == ','; _text.SkipSpace(lineEnds: false))
        {
            var comma = _text.Place(key);
            _text.Take(",");
            _text.SkipSpace(lineEnds: true);
            isList = true;
            if (_text.Next is ')' or '}')
            {
                problems.Add(comma, "Nothing follows this comma. Remove it.");
                break;
            }

            items.Add(ReadValue(key));
        }

        return _text.AtLineEnd || _text.Next is ';' or ')' or '}'
            ? isList
                ? new DataList(items) { Place = start, End = items[items.Count - 1].End }
                : items[0]
            : throw problems.Fatal(
                _text.Place(key),
                "The value should end here. Put text in quotes, commas between the items of a list, and ; or "
                    + "a new line between keys. The file is read as data, so it cannot calculate or run anything."
            );
    }

    private DataValue ReadValue(string key)
    {
        var value = ReadTerm(key);
        value.End = _text.Offset;
        return value;
    }

    private DataValue ReadTerm(string key)
    {
        var start = _text.Place(key);
        if (_text.Take("@{"))
        {
            return ReadTable(start);
        }

        if (_text.Take("@("))
        {
            return ReadList(start);
        }

        if (_text.AtString)
        {
            return new DataScalar(_text.ReadString(key)) { Place = start };
        }

        var word = _text.While(IsWord);
        switch (word.ToUpperInvariant())
        {
            case "$TRUE" or "$FALSE":
                return new DataScalar(word.Length == 5 ? "True" : "False", DataKind.Flag) { Place = start };
            case "$NULL":
                return new DataScalar("", DataKind.Null) { Place = start };
            case [>= '0' and <= '9', ..]
            or ['-' or '+' or '.', >= '0' and <= '9', ..]
            or ['-' or '+', '.', >= '0' and <= '9', ..]:
                return new DataScalar(word, DataKind.Number) { Place = start };
            case "" or ['$' or '[' or '&' or '@', ..]:
                throw problems.Fatal(
                    start,
                    "A value belongs here: 'text', a number, $true, $false, a list @( ) or a table @{ }. "
                        + "The file is read as data, so it cannot hold variables, casts or commands."
                );
        }

        _text.SkipSpace(lineEnds: false);
        if (_text.Next == '=')
        {
            throw problems.Fatal(
                start,
                $"A value belongs before the key {Require.Quote(word)}. "
                    + "Look for a key with no value, a comma between keys, or a list that is not closed."
            );
        }

        problems.Add(start, $"Text needs quotes. Write {Require.Quote(word)}.");
        return new DataScalar(word) { Place = start };
    }

    private bool Closes(string bracket, DataPlace start)
    {
        SkipSeparators();
        return _text.Take(bracket)
            || (
                _text.AtEnd || _text.Next is ')' or '}'
                    ? throw problems.Fatal(
                        start,
                        $"This bracket is not closed by line {_text.Place("").Line}. "
                            + $"Add the missing {bracket}, or check whether the file was cut short."
                    )
                    : false
            );
    }

    private void SkipSeparators()
    {
        do
        {
            _text.SkipSpace(lineEnds: true);
        } while (_text.Take(";"));
    }

    private Undo Descend(DataPlace place) =>
        ++_depth <= DataFile.MaxDepth
            ? new Undo(() => _depth--)
            : throw problems.Fatal(
                place with
                {
                    Key = "",
                },
                $"Tables and lists are nested deeper than the limit of {DataFile.MaxDepth}. "
                    + "Check that it is the right file."
            );
}
