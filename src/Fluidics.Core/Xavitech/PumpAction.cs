namespace Fluidics.Xavitech;

/// <summary>A row of a protocol, or a step of a safe state, for a pump.</summary>
internal sealed class PumpAction(PartState result, Action<XavitechPump, CancellationToken> run) : DeviceAction
{
    public static IReadOnlyList<ActionKind> Kinds { get; } =
    [
        WithoutValue("Start", new PumpAction(new PartState("", "Started"), (pump, cancel) => pump.StartPumping(cancel))),
        WithoutValue("Stop", new PumpAction(new PartState("", "Stopped", IsIdle: true), (pump, cancel) => pump.StopPumping(cancel))),
        new("StrokeDelay", (value, _) => StrokeDelay(XavitechPump.CheckStrokeDelay(Numbers.ParseInteger(value, "StrokeDelay")))),
    ];

    public override IEnumerable<PartState> Result => [result];

    public override void Run(FluidDevice device, CancellationToken cancel) => run((XavitechPump)device, cancel);

    private static PumpAction StrokeDelay(int delay) =>
        new(new PartState("Stroke delay", Numbers.Format(delay)), (pump, cancel) => pump.SetStrokeDelay(delay, cancel));

    private static ActionKind WithoutValue(string name, PumpAction action) => new(name, (value, _) => value.Length == 0
        ? action
        : throw Require.Invalid($"{name} takes no value, and {Require.Quote(value)} was given. Leave it empty; StrokeDelay sets the speed, and a later row stops the pump."));
}
