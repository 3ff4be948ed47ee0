namespace Fluidics.Runs;

/// <summary>The words that several parts of a report share.</summary>
internal static class ReportText
{
    /// <summary>The journal may come from another system, with the other kind of slash.</summary>
    public static string FileName(string path) => path.Substring(path.LastIndexOfAny(['/', '\\']) + 1);

    public static string Volume(double microliters) => Volumes.Format(microliters).Replace("uL", "µL");

    public static string Count(long count, string noun) =>
        FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Tone(ProtocolResult row) =>
        row.Status switch
        {
            RowStatus.Failed or RowStatus.InDoubt => "bad",
            _ => row.IsLate || row.Status == RowStatus.Interrupted ? "late" : "good",
        };

    public static string Verdict(ProtocolResult row) =>
        row.Status switch
        {
            RowStatus.Failed => "Failed",
            RowStatus.InDoubt => "In doubt",
            RowStatus.Interrupted => "Cut short",
            _ => row.IsLate ? $"{Elapsed.Brief(row.Lateness)} late" : "On time",
        };

    /// <summary>What a pointer shows of a row.</summary>
    public static string Tip(ChainRow row) =>
        $"{row.Result}: {Verdict(row.Result)}\n"
        + $"Planned {Elapsed.Exact(row.Planned)}, started {Elapsed.Exact(row.Started)}, "
        + $"lasted {Elapsed.Brief(row.End - row.Started)}"
        + (row.Result.Note.Length > 0 ? "\n" + row.Result.Note : "");
}
