namespace Fluidics.Hamilton;

/// <summary>The problems of a command string, and how long it runs.</summary>
public sealed class MvpCommandCheck
{
    internal MvpCommandCheck(MvpCommandString command, MvpValveType valveType)
    {
        (Command, Problems) = (command.Text, new ValueList<MvpCommandProblem>(command.Problems));
        Column = command.Errors.FirstOrDefault()?.Column;
        if (IsValid)
        {
            var time = command.RunTime(valveType);
            (RunTime, ShortestTime, LongestTime, IsEndless) = (
                time.Expected,
                time.Shortest,
                time.Longest,
                time.IsEndless
            );
        }
    }

    public string Command { get; }

    /// <summary>True when there is no error. There may be warnings.</summary>
    public bool IsValid => Column is null;

    /// <summary>Where the first error is, counted from 1.</summary>
    public int? Column { get; }

    public ValueList<MvpCommandProblem> Problems { get; }

    /// <summary>
    /// The likely time, from position 1. Null when it is endless, halts, or runs commands that are not in the string.
    /// </summary>
    public TimeSpan? RunTime { get; }

    /// <summary>The delays alone.</summary>
    public TimeSpan? ShortestTime { get; }

    /// <summary>With every move going the longest way that it could.</summary>
    public TimeSpan? LongestTime { get; }

    /// <summary>True when only a terminate command ends it.</summary>
    public bool IsEndless { get; }
}
