namespace Fluidics.Hamilton;

/// <summary>The one part of an MVP/4: the position of its valve.</summary>
internal sealed class MvpParts : PartCatalog
{
    private const string Prefix = "Position ";

    public override Type Status => typeof(MvpStatus);

    public override IEnumerable<PartState> Read(
        FluidDevice device,
        IReadOnlyCollection<string> parts,
        CancellationToken cancel
    )
    {
        var unit = (Mvp)device;
        if (unit.Channel.Ask(MvpQuery.Status, cancel) is { IsBusy: true } or { Error: not MvpError.None })
        {
            return [];
        }

        // A unit that cannot be asked is where it last confirmed, unless it has restarted since.
        if (!unit.Channel.CanAsk(MvpQuery.Position))
        {
            return unit.Channel.HasRestarted ? [] : unit.Link.Shared.Parts.Known;
        }

        // Under another valve type, the same number is another port.
        var isSound =
            unit.Reader.ReadCondition(cancel) is { } condition
            && MvpErrors.Explain(condition) is null
            && unit.TypeKeeper.FindLoss(cancel) is null;
        return isSound && unit.Reader.TryRead(MvpQuery.Position, cancel) is > 0 and var position
            ? [MvpMoveChange.StateOf(position)]
            : [];
    }

    public override (string Action, string Value)? StepTo(PartState state) =>
        IsPosition(state) ? ("Position", state.State.Substring(Prefix.Length)) : null;

    /// <summary>An angle, a logical position or an initialization may end at any numbered position.</summary>
    public override bool? Meets(PartState actual, PartState wanted) =>
        IsPosition(actual) ? actual.State == wanted.State : null;

    private static bool IsPosition(PartState state) => state.State.StartsWith(Prefix, StringComparison.Ordinal);
}
