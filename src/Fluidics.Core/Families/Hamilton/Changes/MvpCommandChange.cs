namespace Fluidics.Hamilton;

/// <summary>Sends a command string. As a protocol action this is Command.</summary>
internal sealed class MvpCommandChange(MvpCommandString command) : Change, IMvpChange
{
    private readonly MvpRunTime _time = command.RunTime(MvpValveType.EightWay);

    public override TimeSpan ExpectedTime => _time.Expected ?? _time.Shortest;

    public override bool IsTimeKnown => false;

    public override IReadOnlyList<PartState> Result { get; } = [new("", command.Text)];

    public override IReadOnlyList<PartState> Visits { get; } = VisitsOf(command);

    public override bool MayMoveAnything => true;

    public override string? Danger => command.Danger;

    public MvpEffects? Effects => command.Kind == MvpStringKind.Control ? null : command.Effects;

    public static MvpCommandChange Parse(string value)
    {
        var change =
            value.Length > 0
                ? new MvpCommandChange(MvpCommandString.Checked(value))
                : throw Require.Invalid("Command needs a command string as its value, such as ZR.");
        return change._time.IsEndless
            ? throw Require.Invalid(
                $"Command {Require.Quote(value)} repeats for ever, so nothing after it would run. "
                    + "Give its loop a count, as in G10."
            )
            : change;
    }

    /// <summary>The places that a string itself turns the valve to. A stored program may add others.</summary>
    public static PartState[] VisitsOf(MvpCommandString command) =>
        [
            .. command
                .Effects.Steps.Where(step => step.Turns)
                .Select(step => step.Move is { } move ? MvpMoveChange.StateOf(move) : MvpInitialization.State)
                .Distinct(),
        ];

    /// <summary>What the user should know about a string, in one text. Null if there is nothing.</summary>
    /// <param name="hasProblems">
    /// Whether the string's own problems count. They do not if the user has waived them.
    /// </param>
    public static string? WarningFor(FluidDevice device, MvpCommandString command, bool hasProblems = true)
    {
        var problems = hasProblems ? command.Problems.Select(problem => problem.ToString()) : [];
        var text = string.Join(" ", command.Effects.Resets ? problems.Append(device.RestartNotice) : problems);
        return text.Length > 0 ? text : null;
    }

    public override string Describe(FluidDevice device) => $"Send {command.Text}";

    public override IEnumerable<string> Warnings(FluidDevice device, CancellationToken cancel)
    {
        if (WarningFor(device, command) is { } warning)
        {
            yield return warning;
        }

        if (command.Effects.Halts && MvpRehearsal.IsOn(device.Link))
        {
            yield return MvpRehearsal.HaltNotice;
        }
    }

    public override void Apply(FluidDevice device, ChangeSource source)
    {
        var unit = (Mvp)device;
        unit.Commander.Invoke(command, source);
        unit.Losses.Note(command.Effects, source);
        if (Effects is null or { RunsProgram: true })
        {
            unit.Losses.NoteResultOfProgram(source);
        }
    }
}
