namespace Fluidics.Hamilton;

/// <summary>Turns the valve. As a protocol action this is Position.</summary>
internal sealed class MvpMoveChange(MvpMove move) : Change, IMvpChange
{
    /// <summary>Where the valve starts is not known, and a quarter turn is the mean of the shortest ways.</summary>
    public override TimeSpan ExpectedTime => MvpTravel.Time(90);

    public override TimeSpan ExchangeTime => TimeSpan.FromMilliseconds(130);

    public override IReadOnlyList<PartState> Result { get; } = [StateOf(move)];

    public MvpEffects Effects => field ??= MvpParser.Parse(move.Command).Effects;

    public static MvpMoveChange Parse(string value, Labels labels) =>
        new(MvpMove.ToPosition(labels.Resolve(value, MvpTravel.MaxPosition, "Position"), MvpDirection.Shortest));

    public static PartState StateOf(int position) => new("", $"Position {position}");

    public static PartState StateOf(MvpMove move) =>
        move.Target == MvpTarget.Position ? StateOf(move.Value) : new("", move.Place(move.Value));

    public override string Describe(FluidDevice device)
    {
        var name = move.Target == MvpTarget.Position ? device.Labels.NameOf(move.Value) : null;
        return $"Turn the valve to {move}{(name is null ? "" : $" ({name})")}";
    }

    public override void Apply(FluidDevice device, ChangeSource source)
    {
        var unit = (Mvp)device;
        unit.Mover.Move(move, source);
        unit.Losses.Note(Effects, source);
    }

    public override void NoteMade(FluidDevice device, ChangeSource source)
    {
        base.NoteMade(device, source);
        ((Mvp)device).Losses.Note(Effects, source);
    }
}
