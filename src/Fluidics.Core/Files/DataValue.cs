namespace Fluidics.Files;

/// <summary>Where something stands in a data file. Lines and columns count from 1.</summary>
/// <param name="Key">The keys that lead to it, such as <c>Devices.hub.Port</c>; empty at the top.</param>
/// <param name="Offset">How many characters of the file come before it.</param>
internal readonly record struct DataPlace(int Line, int Column, string Key, int Offset = 0)
{
    /// <summary>The last of the keys, to call the value by in a message.</summary>
    public string Name => Key.Substring(Key.LastIndexOf('.') + 1);
}

/// <summary>A value of a PowerShell data file. One that was made in code has no place.</summary>
internal abstract class DataValue
{
    public DataPlace Place { get; init; } = new(0, 0, "");

    /// <summary>The offset just past its text.</summary>
    public int End { get; set; }

    public static implicit operator DataValue?(string? text) => text is null ? null : new DataScalar(text);

    public static implicit operator DataValue?(long? number) =>
        number is { } value ? new DataScalar(Numbers.Format(value), DataKind.Number) : null;

    public static implicit operator DataValue?(bool? flag) =>
        flag is { } value ? new DataScalar(value ? "True" : "False", DataKind.Flag) : null;

    public static implicit operator DataValue?(TimeSpan? time) =>
        time is { } value ? new DataScalar(Durations.Format(value)) : null;
}

internal enum DataKind
{
    Text,

    /// <summary>Unquoted, and begins like a number: also <c>0x0B</c> and <c>1.5s</c>.</summary>
    Number,
    Flag,
    Null,
}

/// <summary>
/// One value with its text as typed, so that <c>1.5s</c> is not rounded and <c>007</c> keeps its zeros.
/// </summary>
internal sealed class DataScalar(string text, DataKind kind = DataKind.Text) : DataValue
{
    public string Text => text;

    public DataKind Kind => kind;
}

internal sealed class DataList(IEnumerable<DataValue?> items) : DataValue
{
    public IReadOnlyList<DataValue> Items { get; } = [.. items.OfType<DataValue>()];
}
