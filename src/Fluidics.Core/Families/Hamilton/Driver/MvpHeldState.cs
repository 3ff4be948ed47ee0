namespace Fluidics.Hamilton;

/// <summary>What the rows of a run have set in a unit, and nobody has changed on purpose since.</summary>
/// <param name="Starts">How many starts the unit had announced when the first of it was set.</param>
internal sealed record MvpHeldState(
    PartHolder? Run = null,
    bool IsInitialized = false,
    MvpMove? Move = null,
    int? Outputs = null,
    int Starts = 0
)
{
    public bool IsEmpty => !IsInitialized && Outputs is null;

    /// <summary>What is left once a string has gone to the unit, whoever sent it.</summary>
    public MvpHeldState Without(MvpCommandString command)
    {
        var effects = command.Effects;
        if (command.Kind == MvpStringKind.Control || effects.RunsProgram || effects.Resets)
        {
            return new MvpHeldState();
        }

        return this with
        {
            IsInitialized = IsInitialized && !effects.Initializes,
            Move = effects.Turns || effects.ValveType is not null ? null : Move,
            Outputs = effects.Steps.Any(step => step.Letter == 'J') ? null : Outputs,
        };
    }

    /// <summary>What holds once a row has been confirmed.</summary>
    public MvpHeldState With(MvpEffects effects, PartHolder run, int starts)
    {
        var before = Run == run && !IsEmpty ? this : new MvpHeldState(run, Starts: starts);
        if (effects.Resets)
        {
            return before;
        }

        var hasTurned = effects.Turns && !effects.DisablesMovement && !effects.Halts;
        return before with
        {
            IsInitialized = before.IsInitialized || hasTurned,
            Move = hasTurned ? effects.LastMove : before.Move,
            Outputs = effects.Outputs ?? before.Outputs,
        };
    }
}
