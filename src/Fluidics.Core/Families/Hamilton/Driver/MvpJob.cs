namespace Fluidics.Hamilton;

/// <summary>A command string on its way through a unit, with what is needed to wait for it and confirm it.</summary>
/// <param name="Activity">For the progress bar.</param>
internal sealed record MvpJob(string Command, string Activity, MvpRunTime Time)
{
    public bool Initializes { get; init; }

    /// <summary>Whether a restart of the unit is how it should end.</summary>
    public bool Resets { get; init; }

    /// <summary>The error that the unit showed before, which some keep showing while they work.</summary>
    public MvpError OldError { get; init; }

    /// <summary>Notes what the user has asked for, once the unit may have taken the string.</summary>
    public Action? Accepted { get; init; }

    /// <summary>False where the repeat bit would not keep it from running twice.</summary>
    public bool MayRepeat { get; init; } = true;

    /// <summary>Whether <c>Q</c> said ready just before, so that a busy unit proves that it arrived.</summary>
    public bool WasIdle { get; init; }

    /// <summary>True for one move or setting, which the next change waits for.</summary>
    public bool IsBrief { get; init; }

    /// <summary>Reads the result back once the unit is ready, and throws if it is not the one asked for.</summary>
    public Action<CancellationToken>? Confirm { get; init; }

    /// <summary>Whether <see cref="Confirm"/> settles the outcome after a lost reply.</summary>
    public bool IsProvable { get; init; }

    /// <summary>The clock time before which it cannot be over. Set once it is accepted.</summary>
    public TimeSpan Due { get; init; }

    /// <summary>Stands for whatever the unit may be doing.</summary>
    public static MvpJob Unknown { get; } =
        new("", "Waiting until the unit is ready", new MvpRunTime(TimeSpan.Zero, null, null));

    /// <summary>T lets a move finish (manual 5.5).</summary>
    public static MvpJob Terminated { get; } = Unknown with { IsBrief = true };
}
