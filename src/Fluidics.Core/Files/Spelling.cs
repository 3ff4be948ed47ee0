namespace Fluidics.Files;

/// <summary>Finds the word that a user probably meant.</summary>
internal static class Spelling
{
    /// <summary>The known word that is fewest typing slips away, or null when none is near.</summary>
    public static string? Nearest(string word, IEnumerable<string> known)
    {
        var typed = word.Trim().ToUpperInvariant();
        return typed.Length > 100
            ? null
            : known
                .Select(candidate => (Word: candidate, Upper: candidate.ToUpperInvariant()))
                .Select(candidate =>
                    (
                        candidate.Word,
                        Slips: Distance(typed, candidate.Upper),
                        IsPart: typed.Length >= 3
                            && (candidate.Upper.Contains(typed) || typed.Contains(candidate.Upper))
                    )
                )
                .Where(candidate =>
                    candidate.IsPart
                    || candidate.Slips <= Math.Max(1, Math.Max(typed.Length, candidate.Word.Length) / 3)
                )
                .OrderBy(candidate => candidate.Slips)
                .Select(candidate => candidate.Word)
                .FirstOrDefault();
    }

    /// <summary>
    /// Whether a word is surely meant for another: cut short, spaced out or slightly off, but not with a word before
    /// it, as in NewAddress.
    /// </summary>
    public static bool IsSlip(string word, string meant)
    {
        static string Letters(string text) =>
            new([.. text.Take(100).Where(char.IsLetter).Select(char.ToUpperInvariant)]);
        var (typed, right) = (Letters(word), Letters(meant));
        return typed == right
            || (
                typed.Length >= 4
                && !typed.EndsWith(right, StringComparison.Ordinal)
                && (
                    right.StartsWith(typed, StringComparison.Ordinal)
                    || Distance(typed, right) <= (right.Length > 6 ? 2 : 1)
                )
            );
    }

    // Edit distance, in which swapping two neighbours counts once.
    private static int Distance(string a, string b)
    {
        int[] older = [];
        int[] above = [.. Enumerable.Range(0, b.Length + 1)];
        for (var i = 1; i <= a.Length; i++)
        {
            var row = new int[b.Length + 1];
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(above[j], row[j - 1]) + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
                }
            }

            (older, above) = (above, row);
        }

        return above[b.Length];
    }
}
