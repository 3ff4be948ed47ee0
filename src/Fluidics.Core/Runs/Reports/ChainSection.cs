namespace Fluidics.Runs;

/// <summary>The rows under one Section row, or those of one pass where the sheet has no sections.</summary>
internal sealed class ChainSection(string name, TimeSpan from)
{
    public string Name => name;

    public TimeSpan From => from;

    public TimeSpan To { get; private set; }

    public List<ChainRow> Rows { get; } = [];

    /// <summary>The first row that failed or was in doubt, or else the first that was cut short.</summary>
    public ChainRow? Trouble =>
        Rows.Find(row => row.Result.Status is RowStatus.Failed or RowStatus.InDoubt)
        ?? Rows.Find(row => !row.IsConfirmed);

    public static List<ChainSection> Split(List<ChainRow> rows, TimeSpan end, bool hasPasses)
    {
        var sections = new List<ChainSection>();
        if (!hasPasses && rows.TrueForAll(row => row.Result.Section.Length == 0))
        {
            return sections;
        }

        ChainSection? section = null;
        ProtocolResult? above = null;
        foreach (var row in rows)
        {
            // A resumed run may send a Section row again, and two sections may have one name.
            var result = row.Result;
            var isHeading = row.Is("Section") && result.Step != above?.Step;
            if (section is null || isHeading || result.Section != above!.Section || result.Pass != above.Pass)
            {
                section?.To = row.Started;
                sections.Add(section = new ChainSection(NameOf(result, hasPasses), row.Started) { To = end });
            }

            section.Rows.Add(row);
            above = result;
        }

        return sections;
    }

    public bool Holds(long step) => step >= Rows[0].Result.Step && step <= Rows[Rows.Count - 1].Result.Step;

    private static string NameOf(ProtocolResult row, bool hasPasses) =>
        (row.Section, hasPasses) switch
        {
            ("", true) => $"Pass {row.Pass}",
            ("", false) => "The first rows",
            (_, true) => $"{row.Section}, pass {row.Pass}",
            _ => row.Section,
        };
}
