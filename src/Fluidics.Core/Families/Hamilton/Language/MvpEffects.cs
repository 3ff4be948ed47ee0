namespace Fluidics.Hamilton;

/// <summary>What the commands of a string do when they run, as far as the string itself tells.</summary>
internal sealed class MvpEffects(IEnumerable<MvpInstruction> executed)
{
    private readonly MvpInstruction[] _steps = [.. executed];

    public IReadOnlyList<MvpInstruction> Steps => _steps;

    public bool Turns => _steps.Any(step => step.Turns);

    public bool Initializes => _steps.Any(step => step.Initializes);

    public bool Halts => _steps.Any(step => step.Letter == 'H');

    public bool RunsProgram => _steps.Any(step => step.Letter == 'e');

    public bool DisablesMovement => _steps.Any(step => step.Is('h', MvpFactor.DisableMovement));

    public bool Resets => _steps.Any(IsReset);

    public bool GoesOnAfterReset => _steps.SkipWhile(step => !IsReset(step)).Skip(1).Any();

    /// <summary>The valve type that it sets last.</summary>
    public MvpValveType? ValveType => _steps.Select(step => step.ValveType).LastOrDefault(type => type is not null);

    /// <summary>Whether it may turn the valve before it sets a valve type of its own.</summary>
    public bool NeedsValveType =>
        _steps.TakeWhile(step => step.ValveType is null).Any(step => step.Turns || step.Letter == 'e');

    /// <summary>The output side that it sets last.</summary>
    public MvpOutputSide? Side =>
        _steps.LastOrDefault(step => step.Letter is 'Z' or 'Y').Letter switch
        {
            'Z' => MvpOutputSide.Right,
            'Y' => MvpOutputSide.Left,
            _ => null,
        };

    /// <summary>Where it leaves the valve, if nothing could cut that move off or change its meaning.</summary>
    public MvpMove? LastMove =>
        IsOpenEnded ? null : _steps.LastOrDefault(step => step.Turns || step.Letter == 'h').StatedMove;

    /// <summary>How it leaves the outputs, if that is sure.</summary>
    public int? Outputs =>
        !IsOpenEnded && _steps.LastOrDefault(step => step.Letter == 'J') is { Letter: 'J' } last ? last.Value : null;

    /// <summary>
    /// Whether the unit may be ready before the end of the string, or do what the string does not tell.
    /// </summary>
    public bool IsOpenEnded => Halts || RunsProgram || _steps.Any(step => step.Is('G', 0));

    private static bool IsReset(MvpInstruction step) => step.Is('h', MvpFactor.Reset);
}
