namespace Fluidics.Hamilton;

/// <summary>The kinds of command string (manual, glossary).</summary>
internal enum MvpStringKind
{
    /// <summary>Action commands or none, which replace the command buffer.</summary>
    Actions,
    Query,
    Terminate,

    /// <summary>R or X alone, which run the buffer as it is.</summary>
    Control,
}

/// <summary>A parsed command string.</summary>
internal sealed record MvpCommandString(
    string Text,
    MvpStringKind Kind,
    IReadOnlyList<MvpInstruction> Instructions,
    IReadOnlyList<MvpCommandProblem> Problems
)
{
    public const string Reset = "h30003R";
    public const int MaxSlot = 14;

    public IEnumerable<MvpCommandProblem> Errors => Problems.Where(problem => problem.Severity == MvpSeverity.Error);

    public bool EndsInControl => Instructions is [.., { IsControl: true }];

    /// <summary>The commands that run when it is sent: none without R or X, and none that it only stores.</summary>
    public IEnumerable<MvpInstruction> Executed =>
        Kind == MvpStringKind.Actions && EndsInControl
            ? Instructions.TakeWhile(step => step.Letter != 's' && !step.IsControl)
            : [];

    public MvpEffects Effects => field ??= new MvpEffects(Executed);

    /// <summary>Whether it initializes the unit now, or leaves a command that will in the buffer or a slot.</summary>
    public bool HoldsInitialization => Instructions.Any(step => step.Initializes);

    public bool IsReset => Text == Reset;

    /// <summary>The query as it was written, if it is one.</summary>
    public MvpQuery? Query =>
        Kind == MvpStringKind.Query
            ? (MvpQuery.Find(Instructions[0]) ?? new MvpQuery(Text, "answer")) with
            {
                Text = Text,
            }
            : null;

    /// <summary>Why the user is asked first.</summary>
    public string? Danger =>
        Instructions.FirstOrDefault(step => step.Letter == 's') is { Letter: 's' } store
            ? $"This replaces the program in EEPROM slot {store.Value}, which cannot be read back."
            : null;

    /// <summary>Parses a string that is to be sent, and throws if it must not be.</summary>
    public static MvpCommandString Checked(string text, bool skipValidation = false)
    {
        var command = MvpParser.Parse(text);

        // Whatever else is skipped, a string stays one frame with one command string in it.
        if (!skipValidation || text.Length > MvpParser.MaxLength || text.Any(MvpParser.BreaksFrame))
        {
            command.ThrowIfInvalid(text, 0);
        }

        return command;
    }

    public static MvpCommandString ToStore(int slot, string commands)
    {
        var prefix = $"s{Require.Range(slot, 0, MaxSlot, "Slot")}";
        if (commands is "" or "R" or "X" || char.IsDigit(commands[0]))
        {
            throw Require.Invalid(
                $"Command {Require.Quote(commands)} does not start with a command to store. "
                    + "Give action commands, such as ZI3."
            );
        }

        var command = MvpParser.Parse(prefix + commands + (commands[commands.Length - 1] is 'R' or 'X' ? "" : "R"));
        command.ThrowIfInvalid(commands, prefix.Length);
        return command;
    }

    public static MvpCommandString ToStart(int slot) => Checked($"e{Require.Range(slot, 0, MaxSlot, "Slot")}R");

    public MvpRunTime RunTime(MvpValveType valveType) =>
        Kind == MvpStringKind.Control || Errors.Any()
            ? new MvpRunTime(TimeSpan.Zero, null, null)
            : MvpRunTime.Of(Executed, valveType);

    private void ThrowIfInvalid(string given, int offset)
    {
        const int MostShown = 10;
        var errors = Errors.Select(error => $"Column {error.Column - offset}: {error.Message}").ToArray();
        if (errors.Length > 0)
        {
            var more = errors.Length > MostShown ? $" Test-MvpCommand lists {errors.Length - MostShown} more." : "";
            throw Require.Invalid(
                $"Command {Require.Quote(given)} was not sent. {string.Join(" ", errors.Take(MostShown))}{more}"
            );
        }
    }
}
