namespace Fluidics;

/// <summary>A user's names for the valves or the positions of one device.</summary>
internal sealed class Labels(IEnumerable<KeyValuePair<string, int>> names)
{
    private readonly KeyValuePair<string, int>[] _names = [.. names];

    public static Labels None { get; } = new([]);

    public IReadOnlyList<KeyValuePair<string, int>> Names => _names;

    public string? NameOf(int number)
    {
        foreach (var label in _names)
        {
            if (label.Value == number)
            {
                return label.Key;
            }
        }

        return null;
    }

    public int? Find(string name) =>
        Names.FirstOrDefault(label => label.Key.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            is { Key: not null } found
            ? found.Value
            : null;

    /// <summary>The number that a name or a numeral stands for, from 1 to <paramref name="max"/>.</summary>
    public int Resolve(string text, int max, string what)
    {
        if (Find(text) is null && text.Trim() is [var first, ..] && char.IsLetter(first))
        {
            var known =
                Names.Count == 0
                    ? "names come from a rig file"
                    : $"the names are {string.Join(", ", Names.Select(label => label.Key))}";
            throw Require.Invalid($"{what} {Require.Quote(text)} is not known. Give 1 to {max} or a name; {known}.");
        }

        return Require.Range(Find(text) ?? Numbers.ParseInteger(text, what), 1, max, what);
    }
}
