using System.Text.RegularExpressions;

namespace Fluidics.Elveflow;

/// <summary>Cuts a list of valves into its items. Spaces part the items, but a name may hold spaces too.</summary>
internal static class ValveListText
{
    /// <summary>
    /// Each item is a whole name, a number or a range. A name wins over the words that it is made of.
    /// </summary>
    public static IEnumerable<string> Items(string text, Labels labels) =>
        text.Split(',', ';').SelectMany(part => labels.Find(part) is null ? ItemsOfPart(part, labels) : [part.Trim()]);

    private static List<string> ItemsOfPart(string part, Labels labels)
    {
        var words = Words(part);
        var names = labels.Names.Select(label => (Name: label.Key, Words: Words(label.Key))).ToArray();
        var items = new List<string>();
        var taken = 0;
        for (var start = 0; start < words.Length; start++)
        {
            var (item, length) = (words[start], 1);
            foreach (var name in names.Where(name => name.Words.Length > length))
            {
                if (
                    words
                        .Skip(start)
                        .Take(name.Words.Length)
                        .SequenceEqual(name.Words, StringComparer.OrdinalIgnoreCase)
                )
                {
                    (item, length) = (name.Name, name.Words.Length);
                }
            }

            if (start >= taken)
            {
                items.Add(item);
                taken = start + length;
            }
            else if (start + length > taken)
            {
                throw Require.Invalid(
                    $"Valves {Require.Quote(part.Trim())} can be read in two ways, with "
                        + $"{Require.Quote(items[items.Count - 1])} or {Require.Quote(item)}. "
                        + "Put commas between the valves."
                );
            }
        }

        return items;
    }

    // A range is one word, however it is spaced and whichever dash it has.
    private static string[] Words(string text) =>
        Regex.Split(Regex.Replace(text.Trim(), @"(?<=[0-9])\s*[-\u2013]\s*(?=[0-9])", "-"), @"\s+");
}
