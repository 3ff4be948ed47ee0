namespace Fluidics.Runs;

/// <summary>Something in a row that seems meant to act, and does not.</summary>
/// <param name="Column">Empty for the whole row.</param>
internal sealed record SheetWarning(string Column, string Message);

/// <summary>Gathers a sheet's warnings, so that one that many rows share is given once, at the first of them.</summary>
internal sealed class SheetWarnings
{
    private const int Listed = 5;

    private static readonly SheetWarning IdleTimeout = new(
        "Timeout",
        "Only Prompt and WaitFor have a Timeout, so this one is ignored."
    );

    private readonly Dictionary<SheetWarning, Places> _found = [];

    public IEnumerable<ProtocolProblem> Problems =>
        _found.Select(found => new ProtocolProblem(
            found.Value.Rows[0],
            found.Key.Column,
            "",
            found.Key.Message + Others(found.Value),
            ProtocolSeverity.Warning
        ));

    public void Add(ProtocolRow row, int number)
    {
        var hasIdleTimeout = row.Timeout.Length > 0 && !row.IsLeftOut && !TakesTimeout(row);
        if (row.Warnings is null && !hasIdleTimeout)
        {
            return;
        }

        foreach (var warning in (row.Warnings ?? []).Concat(hasIdleTimeout ? [IdleTimeout] : []))
        {
            if (!_found.TryGetValue(warning, out var places))
            {
                _found[warning] = places = new Places();
            }

            // Each copy of a sheet has the same rows again.
            if (!places.Rows.Contains(number) && places.Count++ <= Listed)
            {
                places.Rows.Add(number);
            }
        }
    }

    private static bool TakesTimeout(ProtocolRow row) =>
        RowReader.IsAction(row.Action, RowWords.Prompt) || RowReader.IsAction(row.Action, RowWords.WaitFor);

    private static string Others(Places places)
    {
        var unlisted = places.Count - places.Rows.Count;
        var rows = string.Join(", ", places.Rows.Skip(1)) + (unlisted > 0 ? $" and {unlisted} more" : "");
        return places.Count == 1 ? "" : $" The same goes for {(places.Count == 2 ? "row" : "rows")} {rows}.";
    }

    private sealed class Places
    {
        public List<int> Rows { get; } = [];

        public int Count { get; set; }
    }
}
