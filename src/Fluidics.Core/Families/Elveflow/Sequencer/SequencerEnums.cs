namespace Fluidics.Elveflow;

/// <summary>The state of a sequencer channel, with the numbers of SEQCD.</summary>
public enum SequencerState
{
    Stop = 0,
    Pause = 1,
    Run = 2,
}

public enum SequencerStepKind
{
    Wait,
    Valve,
    Command,
    Goto,
    If,
    Channel,
}

/// <summary>The comparison of an IF step, with the numbers of S_A_I.</summary>
public enum SequencerOperator
{
    LessThan = 0,
    GreaterThan = 1,
}

public enum SequencerSeverity
{
    /// <summary>The program can be uploaded, but may not do what was meant.</summary>
    Warning,

    /// <summary>The program is not uploaded.</summary>
    Error,
}
