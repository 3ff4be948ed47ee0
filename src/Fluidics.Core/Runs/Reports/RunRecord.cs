namespace Fluidics.Runs;

/// <summary>All that a journal holds of one run.</summary>
internal sealed record RunRecord(JournalRun Run, List<ProtocolResult> Rows, List<StateChange> States)
{
    /// <summary>Each stretch of flow, with the row of its dose if it is part of one.</summary>
    public List<(Flow Flow, ProtocolResult? Dose)> Flows { get; init; } = [];

    public static List<RunRecord> ReadAll(string path, Action<int> skipped, CancellationToken cancel)
    {
        var records = new List<RunRecord>();
        var (rows, states) = (new List<ProtocolResult>(), new List<StateChange>());
        var flows = new List<(Flow, ProtocolResult?)>();
        new JournalReader
        {
            Row = row => rows.Add(row),
            State = state => states.Add(state),
            Flow = (flow, dose) => flows.Add((flow, dose)),
            Skipped = skipped,
            Run = run =>
            {
                records.Add(new RunRecord(run, rows, states) { Flows = flows });
                (rows, states, flows) = ([], [], []);
            },
        }.Read(path, cancel);
        return records;
    }
}
