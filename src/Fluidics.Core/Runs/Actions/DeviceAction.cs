namespace Fluidics.Runs;

/// <summary>One of a family's own actions.</summary>
internal sealed class DeviceAction(Move move) : RowAction(move)
{
    public override bool IsTimeKnown => Moves[0].Change.IsTimeKnown;

    public override bool IsClosing => Moves[0].Change.IsClosing;

    // The row begins only once the guards have let its change through.
    public override void Run(RowRunner rows) => rows.Moves.Make(Moves[0], rows.Begin);
}
