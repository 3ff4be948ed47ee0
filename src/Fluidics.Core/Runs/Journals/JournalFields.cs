using System.Globalization;

namespace Fluidics.Runs;

/// <summary>
/// The fields of one line of a journal. One that is missing or bad throws <see cref="FormatException"/>.
/// </summary>
internal readonly struct JournalFields(Dictionary<string, string> fields)
{
    public bool Has(string name) => fields.ContainsKey(name);

    /// <summary>Empty for a field that is not there.</summary>
    public string Text(string name) => fields.TryGetValue(name, out var value) ? value : "";

    public bool Flag(string name) => Text(name).Equals("true", StringComparison.OrdinalIgnoreCase);

    public int Integer(string name) => int.Parse(Text(name), NumberStyles.Float, CultureInfo.InvariantCulture);

    public long Long(string name) => long.Parse(Text(name), NumberStyles.Float, CultureInfo.InvariantCulture);

    public int? Optional(string name) => Has(name) ? Integer(name) : null;

    public double? Real(string name) => Has(name) ? (double)Decimal(name) : null;

    public TimeSpan Time(string name) =>
        Decimal(name) is var seconds and > -1e9m and < 1e9m
            ? TimeSpan.FromTicks((long)(seconds * TimeSpan.TicksPerSecond))
            : throw new FormatException();

    public DateTimeOffset Date(string name) =>
        DateTimeOffset.Parse(Text(name), CultureInfo.InvariantCulture) is { Year: > 1900 and < 9000 } date
            ? date
            : throw new FormatException();

    private decimal Decimal(string name) => decimal.Parse(Text(name), NumberStyles.Float, CultureInfo.InvariantCulture);
}
