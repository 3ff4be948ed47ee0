namespace Fluidics.Runs;

/// <summary>The observer that keeps only where a run stands, for any thread to look at.</summary>
internal sealed class RunProgress
{
    private volatile RowAhead? _row;
    private volatile RowHolding? _hold;

    public RunProgress(ProtocolRun run) =>
        run.Happened += news =>
        {
            _row = news as RowAhead ?? _row;
            _hold = news is RowConfirmed or RunStopping ? null : news as RowHolding ?? _hold;
        };

    /// <summary>How the row in hand holds the run, if it does.</summary>
    public RowHolding? Hold => _hold;

    /// <summary>The row that is awaited or under way. Null before the first.</summary>
    public RowAhead? Row => _row;
}
