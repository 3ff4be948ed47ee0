namespace Fluidics.Runs;

/// <summary>All that a journal holds of one run.</summary>
internal sealed record RunRecord(JournalRun Run, List<ProtocolResult> Rows, List<StateChange> States)
{
    public static List<RunRecord> ReadAll(string path, Action<int> skipped, CancellationToken cancel)
    {
        var records = new List<RunRecord>();
        var (rows, states) = (new List<ProtocolResult>(), new List<StateChange>());
        new JournalReader
        {
            Row = row => rows.Add(row),
            State = state => states.Add(state),
            Skipped = skipped,
            Run = run =>
            {
                records.Add(new RunRecord(run, rows, states));
                (rows, states) = ([], []);
            },
        }.Read(path, cancel);
        return records;
    }
}
