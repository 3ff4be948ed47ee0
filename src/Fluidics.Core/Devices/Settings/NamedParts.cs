using Fluidics.Files;

namespace Fluidics;

/// <summary>The valves or the positions of a family, counted from 1 to <paramref name="Count"/>.</summary>
/// <param name="Key">The key that holds their names in a rig file.</param>
internal sealed record NamedParts(string Key, int Count)
{
    public Labels Read(DataValue? value, DataProblems problems)
    {
        var names = new List<KeyValuePair<string, int>>();
        foreach (var entry in problems.Table(value) ?? [])
        {
            if (!entry.Key.Any(char.IsLetter) || entry.Key.StartsWith("0x", StringComparison.OrdinalIgnoreCase))
            {
                problems.Add(
                    entry.Place,
                    "A name needs a letter, or it could be taken for a number. Write the name first, as in Buffer = 3."
                );
            }
            else if (entry.Key != entry.Key.Trim() || entry.Key.Any(c => char.IsControl(c) || c is ',' or ';'))
            {
                problems.Add(
                    entry.Place,
                    "A name cannot hold a comma, a semicolon or a line end, or have a space at either end. Rename it."
                );
            }
            else
            {
                // A name with a bad number stays known, so that its uses are not reported as well.
                names.Add(new(entry.Key, problems.Integer(entry.Value, 1, Count) ?? 1));
            }
        }

        return names.Count == 0 ? Labels.None : new Labels(names);
    }
}
