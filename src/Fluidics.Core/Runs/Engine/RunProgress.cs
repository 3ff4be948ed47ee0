namespace Fluidics.Runs;

/// <summary>The observer that keeps only where a run stands, for any thread to look at.</summary>
internal sealed class RunProgress
{
    private volatile RowAhead? _row;

    public RunProgress(ProtocolRun run) => run.Happened += news => _row = news as RowAhead ?? _row;

    /// <summary>The row that is awaited or under way. Null before the first.</summary>
    public RowAhead? Row => _row;
}
