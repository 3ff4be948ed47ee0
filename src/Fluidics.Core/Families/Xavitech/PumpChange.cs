namespace Fluidics.Xavitech;

/// <summary>
/// Starts or stops a pump, or sets its pace. As protocol actions these are Start, Stop and StrokeDelay.
/// </summary>
internal sealed class PumpChange(string description, PartState result, Action<XavitechPump, ChangeSource> run) : Change
{
    public const string StrokeDelayPart = "Stroke delay";

    public static PumpChange Start { get; } =
        new("Start pumping", PartState.Switched("", "Started", isOn: true), (pump, source) => pump.Start(source));

    public static PumpChange Stop { get; } =
        new("Stop pumping", PartState.Switched("", "Stopped", isOn: false), (pump, source) =>
            pump.StopPumping(source.Cancel)
        );

    public static IReadOnlyList<ActionKind> Kinds { get; } =
    [
        WithoutValue(nameof(Start), Start),
        WithoutValue(nameof(Stop), Stop),
        new("StrokeDelay", (value, _) =>
            StrokeDelay(XavitechPump.CheckStrokeDelay(Numbers.ParseInteger(value, "StrokeDelay")))
        ),
    ];

    public override IReadOnlyList<PartState> Result { get; } = [result];

    public override TimeSpan ExchangeTime => TimeSpan.FromMilliseconds(70);

    public override bool IsQuiet => true;

    public override bool IsStop => this == Stop;

    public static PartState DelayOf(int delay) => new(StrokeDelayPart, Numbers.Format(delay));

    public override string Describe(FluidDevice device) => description;

    public override void Apply(FluidDevice device, ChangeSource source) => run((XavitechPump)device, source);

    private static PumpChange StrokeDelay(int delay) =>
        new($"Set the stroke delay to {delay}", DelayOf(delay), (pump, source) =>
            pump.SetStrokeDelay(delay, source.Cancel)
        );

    private static ActionKind WithoutValue(string name, PumpChange change) =>
        new(name, (value, _) =>
            value.Length == 0
                ? change
                : throw Require.Invalid(
                    $"{name} takes no value, and {Require.Quote(value)} was given. "
                        + "Leave it empty; StrokeDelay sets the speed, and a later row stops the pump."
                )
        );
}
