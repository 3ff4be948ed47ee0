namespace Fluidics.Files;

/// <summary>
/// Takes values out of a data file and gathers all that is wrong with it, to be reported at once. Each reader
/// gives null for a value that is missing, and also for one that is bad, whose problem it notes.
/// </summary>
internal sealed class DataProblems(string path)
{
    private const int MostShown = 100;
    private const int MostGathered = 1000;
    private const int LongestMessage = 2000;
    private readonly HashSet<(DataPlace Place, string Message)> _problems = [];
    private readonly HashSet<(DataTable Table, string Key)> _suggested = [];

    public string Path => path;

    public int Count => _problems.Count;

    /// <summary>Notes a problem. It throws once there are so many that reading on is no use.</summary>
    public void Add(DataPlace place, string message)
    {
        _problems.Add(
            (place, message.Length > LongestMessage ? message.Substring(0, LongestMessage) + "..." : message)
        );
        if (Count >= MostGathered)
        {
            throw Report();
        }
    }

    public void Add(DataValue value, string message) => Add(value.Place, message);

    /// <summary>The error to throw for a problem past which the file cannot be read.</summary>
    public FluidException Fatal(DataPlace place, string message)
    {
        Add(place, message);
        return Report();
    }

    public void ThrowIfAny()
    {
        if (Count > 0)
        {
            throw Report();
        }
    }

    /// <summary>
    /// Checks the Version key. A later version is refused at once, since its other keys would only mislead.
    /// </summary>
    public int Version(DataTable file, int newest)
    {
        if (file["Version"] is not { } value)
        {
            // A misspelt one is reported with the other unknown keys.
            if (
                Spelling.Nearest(
                    "Version",
                    file.Select(entry => entry.Key)
                        .Where(key => !key.Equals("Version", StringComparison.OrdinalIgnoreCase))
                )
                is null
            )
            {
                Add(file, $"Version is missing. Add the line Version = {newest}.");
            }

            return newest;
        }

        var version = Integer(value, 1) ?? newest;
        return version <= newest
            ? version
            : throw Fatal(
                value.Place,
                $"The file is of version {version}, and this Fluidics reads up to version {newest}. "
                    + "Update the Fluidics module."
            );
    }

    /// <summary>A table. Where <paramref name="keys"/> are given, any other key is a problem.</summary>
    public DataTable? Table(DataValue? value, params IReadOnlyCollection<string> keys)
    {
        if (value is not DataTable table)
        {
            return Misfit<DataTable>(value, "a table, @{ Key = 'value' }");
        }

        foreach (
            var entry in table.Where(entry =>
                keys.Count > 0 && !keys.Contains(entry.Key, StringComparer.OrdinalIgnoreCase)
            )
        )
        {
            var nearest = Spelling.Nearest(entry.Key, keys);
            _suggested.Add((table, nearest ?? ""));
            Add(
                entry.Place,
                $"The key {Require.Quote(entry.Key)} is not known. "
                    + (nearest is null ? $"The keys here are {string.Join(", ", keys)}." : $"Did you mean '{nearest}'?")
            );
        }

        return table;
    }

    /// <summary>
    /// The value of a key that must be there. One that was reported as misspelt is not also reported as missing.
    /// </summary>
    public DataValue? Required(DataTable table, string key)
    {
        if (table[key] is null && !_suggested.Contains((table, key)))
        {
            Add(table, $"{key} is missing. Add it.");
        }

        return table[key];
    }

    /// <summary>The items of a list. As in PowerShell, one value counts as a list of one.</summary>
    public static IReadOnlyList<DataValue> Items(DataValue? value) =>
        value is DataList list ? list.Items
        : value is null ? []
        : [value];

    /// <summary>A value's text, with any control character spelled out.</summary>
    public string? Text(DataValue? value) =>
        value is DataScalar { Kind: not DataKind.Null } scalar
            ? Printable.Of(scalar.Text)
            : Misfit<string>(value, "one value");

    /// <summary>Reads a value's text with a parser that refuses by <see cref="FluidError.InvalidArgument"/>.</summary>
    public T? Read<T>(DataValue? value, Func<string, T> parse) =>
        Text(value) is { } text ? Try(value!, () => parse(text)) : default;

    /// <summary>
    /// Runs a check, and notes its <see cref="FluidError.InvalidArgument"/> as a problem of the value.
    /// </summary>
    public T? Try<T>(DataValue value, Func<T> check)
    {
        try
        {
            return check();
        }
        catch (FluidException error) when (error.Error == FluidError.InvalidArgument)
        {
            Add(value, error.Reason);
            return default;
        }
    }

    public int? Integer(DataValue? value, int min = int.MinValue, int max = int.MaxValue) =>
        Read<int?>(value, text =>
            Require.Range(Numbers.ParseSavedInteger(text, value!.Place.Name), min, max, value.Place.Name)
        );

    public double? Real(DataValue? value) => Read<double?>(value, text => Numbers.ParseReal(text, value!.Place.Name));

    public TimeSpan? Duration(DataValue? value) =>
        Read<TimeSpan?>(value, text => Durations.Parse(text, value!.Place.Name));

    public T? Choice<T>(DataValue? value)
        where T : struct, Enum => Read<T?>(value, text => Require.Choice<T>(text, value!.Place.Name));

    public bool? Flag(DataValue? value) =>
        Read<bool?>(value, text =>
            bool.TryParse(text, out var flag)
                ? flag
                : throw Require.Invalid(
                    $"{value!.Place.Name} {Require.Quote(text)} is neither true nor false. Give $true or $false."
                )
        );

    private T? Misfit<T>(DataValue? value, string wanted)
        where T : class
    {
        if (value is not null)
        {
            var found = value switch
            {
                DataTable => "a table",
                DataList => "a list (a comma makes one; a decimal needs a point)",
                DataScalar { Kind: DataKind.Null } => "$null",
                _ => Require.Quote(((DataScalar)value).Text),
            };
            Add(value, $"This is {found}. Give {wanted}.");
        }

        return null;
    }

    private FluidException Report()
    {
        var atLeast = Count >= MostGathered ? "at least " : "";
        var lines = _problems
            .OrderBy(problem => problem.Place.Line)
            .ThenBy(problem => problem.Place.Column)
            .Take(MostShown)
            .Select(problem =>
                $"Line {problem.Place.Line}, column {problem.Place.Column}"
                + (problem.Place.Key.Length > 0 ? $" ({Require.Quote(problem.Place.Key).Trim('\'')})" : "")
                + $": {problem.Message}"
            )
            .Concat(Count > MostShown ? [$"And {atLeast}{Count - MostShown} more."] : []);
        return new FluidException(
            FluidError.InvalidFile,
            string.Join("\n", lines.Prepend($"{path} has {(Count == 1 ? "a problem" : $"{atLeast}{Count} problems")}:"))
        );
    }
}
