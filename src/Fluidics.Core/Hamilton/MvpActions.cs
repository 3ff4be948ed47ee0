namespace Fluidics.Hamilton;

/// <summary>What a protocol row or a safe state may ask of an MVP/4.</summary>
internal static class MvpActions
{
    public static IReadOnlyList<ActionKind> All { get; } = [new("Position", Position), new("Command", Command), new("Initialize", Initialize)];

    private static Step Position(string value, Labels labels)
    {
        var position = labels.Resolve(value, MvpTravel.MaxPosition, "Position");
        var state = labels.NameOf(position) is { } name ? $"Position {position} ({name})" : $"Position {position}";

        // Where the valve starts is not known, and a quarter turn is the mean of the shortest ways.
        return new Step(state, MvpTravel.Time(90), null, (mvp, cancel) => mvp.MoveTo(position, cancel: cancel), (mvp, cancel) => mvp.CheckPosition(position, cancel));
    }

    private static Step Command(string value, Labels labels)
    {
        var command = value.Length > 0 ? MvpCommandString.Checked(value) : throw Require.Invalid("Command needs a command string as its value, such as ZR.");
        var time = command.RunTime(MvpValveType.EightWay);
        return time.IsEndless
            ? throw Require.Invalid($"Command {Require.Quote(value)} repeats for ever, so nothing after it would run. Give its loop a count, as in G10.")
            : new Step(value, time.Expected ?? time.Shortest, command.Danger, (mvp, cancel) => mvp.Invoke(command, null, cancel));
    }

    private static Step Initialize(string value, Labels labels)
    {
        var side = value.Length == 0 ? MvpOutputSide.Right : Require.Choice<MvpOutputSide>(value, "The output side");
        return new Step("Initialized", MvpTravel.FullTurn, null, (mvp, cancel) => mvp.Initialize(side, cancel: cancel));
    }

    private sealed class Step(string state, TimeSpan time, string? danger, Action<Mvp, CancellationToken> run, Action<Mvp, CancellationToken>? check = null) : DeviceAction
    {
        public override TimeSpan ExpectedTime => time;

        public override IEnumerable<PartState> Result => [new PartState("", state)];

        public override string? Danger => danger;

        public override void Check(FluidDevice device, CancellationToken cancel) => check?.Invoke((Mvp)device, cancel);

        public override void Run(FluidDevice device, CancellationToken cancel) => run((Mvp)device, cancel);
    }
}
