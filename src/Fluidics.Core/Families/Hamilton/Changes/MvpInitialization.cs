namespace Fluidics.Hamilton;

/// <summary>Turns the valve to find its home. As a protocol action this is Initialize.</summary>
/// <param name="side">Null keeps the side that was set before.</param>
internal sealed class MvpInitialization(MvpOutputSide? side) : Change, IMvpChange
{
    public static PartState State { get; } = new("", "Initialized");

    public override TimeSpan ExpectedTime => MvpTravel.FullTurn;

    public override bool IsTimeKnown => false;

    public override IReadOnlyList<PartState> Result { get; } = [State];

    public override bool HidesLosses => true;

    public MvpEffects Effects => field ??= MvpParser.Parse(MvpMover.CommandToInitialize(side)).Effects;

    public static MvpInitialization Parse(string value) =>
        new(value.Length == 0 ? MvpOutputSide.Right : Require.Choice<MvpOutputSide>(value, "The output side"));

    public override string Describe(FluidDevice device) =>
        "Initialize the valve"
        + side switch
        {
            MvpOutputSide.Right => ", with the output on the right",
            MvpOutputSide.Left => ", with the output on the left",
            _ => "",
        };

    public override void Apply(FluidDevice device, ChangeSource source)
    {
        var unit = (Mvp)device;
        unit.Mover.Initialize(side, source);
        unit.Losses.Note(Effects, source);
    }
}
