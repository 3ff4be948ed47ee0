namespace Fluidics.Runs;

/// <summary>The rows and the devices of a run, as tables.</summary>
internal static class ReportTables
{
    public const int MaxRows = 2000;

    public static void AddRows(Html page, List<ProtocolResult> rows)
    {
        var shown = Choose(rows);
        var hasPasses = rows.Exists(row => row.Pass > 1);
        page.Add($"<section><h2>Rows</h2>");
        if (shown.Count < rows.Count)
        {
            page.Add(
                $"""<p class="hint">{shown.Count:N0} of {rows.Count:N0} rows: the first, the last and those that started latest. Import-FluidJournal gives them all.</p>"""
            );
        }

        page.Add(
            $"""
            <div class="scroll"><table class="rows"><thead><tr><th class="n">{(
                hasPasses ? "Pass · row" : "Row"
            )}</th><th>Device</th><th>Action</th>
            <th class="n">Planned</th><th class="n">Started</th><th class="n">Confirmed</th><th>Result</th><th>Note</th></tr></thead><tbody>
            """
        );
        foreach (var row in shown)
        {
            page.Add(
                $"""
                <tr><td class="n">{(
                    hasPasses ? $"{row.Pass} · " : ""
                )}{row.Row}</td><td>{row.Device}</td><td>{row.Action} {row.Value}</td><td class="n">{Elapsed.Exact(
                    row.Planned
                )}</td><td class="n">{Elapsed.Exact(row.Started)}</td><td class="n">{(
                    row.Confirmed is { } at ? Elapsed.Exact(at) : ""
                )}</td><td class="result {Tone(row)}">{Verdict(row)}</td><td class="note">{row.Note}</td></tr>
                """
            );
        }

        page.Add($"</tbody></table></div></section>");
    }

    public static void AddDevices(Html page, JournalRun run)
    {
        page.Add(
            $"""
            <section><h2>Devices</h2><div class="scroll"><table><thead><tr><th>Device</th><th>Type</th><th>Port</th><th>Serial number</th><th>Firmware</th>
            <th>At the start</th><th>At the end</th></tr></thead><tbody>
            """
        );
        foreach (var device in run.Devices)
        {
            var (tone, end) = run.SafeStates.Find(safe => safe.Device == device.Name) switch
            {
                { Problem: null } => ("good", "Safe state"),
                not null => ("bad", "Not safe"),
                _ => run.Outcome == RunOutcome.Completed ? ("", "As its rows left it") : ("bad", "Unknown"),
            };
            page.Add(
                $"""<tr><td>{device.Name}</td><td>{device.Type}</td><td>{device.Port}</td><td>{device.SerialNumber}</td><td>{device.Firmware}</td><td>{device.Status}</td><td class="result {tone}">{end}</td></tr>"""
            );
        }

        page.Add($"</tbody></table></div></section>");
    }

    public static string Tone(ProtocolResult row) =>
        row.Status != RowStatus.Confirmed ? "bad"
        : row.IsLate ? "late"
        : "good";

    public static string Verdict(ProtocolResult row) =>
        row.Status switch
        {
            RowStatus.Failed => "Failed",
            RowStatus.InDoubt => "In doubt",
            _ => row.IsLate ? $"{Elapsed.Brief(row.Lateness)} late" : "On time",
        };

    private static List<ProtocolResult> Choose(List<ProtocolResult> rows)
    {
        if (rows.Count <= MaxRows)
        {
            return rows;
        }

        const int Edge = MaxRows / 4;
        var notable = new HashSet<ProtocolResult>(
            rows.Where(row => Tone(row) != "good")
                .OrderBy(row => row.Status == RowStatus.Confirmed)
                .ThenByDescending(row => row.Lateness)
                .Take(2 * Edge)
        );
        return [.. rows.Where((row, index) => index < Edge || index >= rows.Count - Edge || notable.Contains(row))];
    }
}
