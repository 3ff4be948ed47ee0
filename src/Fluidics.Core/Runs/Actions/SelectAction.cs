using Fluidics.Rigs;

namespace Fluidics.Runs;

/// <summary>Runs the steps of a route.</summary>
internal sealed class SelectAction(Route route, Move[] steps) : RowAction(steps)
{
    public Route Route => route;

    public override bool IsHarmless => Moves.All(move => move.Change.IsRepeatable);

    private protected override TimeSpan FurtherTime { get; } = TimeOf(steps, change => change.ExchangeTime);

    public override void Run(RowRunner rows)
    {
        rows.Begin();
        rows.Stage = "had not finished selecting its route";
        rows.Moves.Flows.Prefer(route);
        rows.Moves.Make(Moves);
    }
}
