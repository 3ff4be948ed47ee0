using Fluidics.Elveflow;

namespace Fluidics.Tests.Elveflow;

/// <summary>Steps in few words.</summary>
internal static class Steps
{
    /// <summary>The example of the Control Center manual, with labels for its step numbers.</summary>
    public static SequencerStep[] ManualExample { get; } =
    [
        Press("100.00", "cycle"),
        Wait(1000),
        Press("50.00"),
        Wait(1000),
        Press("00.00"),
        Wait(50),
        SequencerStep.ForIf("48V200", 1, SequencerOperator.GreaterThan, 10, "final", "again", Ms(1000)),
        Wait(50),
        Goto("cycle", 1000, "again"),
        Press("200.00", "final"),
        Wait(5000),
        Press("000.00"),
    ];

    public static SequencerStep Wait(int milliseconds, string? label = null) =>
        SequencerStep.ForWait(Ms(milliseconds), label);

    public static SequencerStep Press(string millibar, string? label = null) =>
        SequencerStep.ForCommand("48V200", "PRESS", [millibar], label);

    public static SequencerStep Tell(string serial, string command, params string[] arguments) =>
        SequencerStep.ForCommand(serial, command, arguments);

    public static SequencerStep Only(params int[] valves) => SequencerStep.ForValves(valves);

    public static SequencerStep Goto(string target, int count, string? label = null) =>
        SequencerStep.ForGoto(target, count, label);

    public static SequencerStep Run(int channel, SequencerState state = SequencerState.Run) =>
        SequencerStep.ForChannel(channel, state);

    /// <summary>Compares the regulator of 48V200.</summary>
    public static SequencerStep IfAbove(
        double millibar,
        string then,
        string? otherwise,
        int timeout,
        string? label = null
    ) => SequencerStep.ForIf("48V200", 0, SequencerOperator.GreaterThan, millibar, then, otherwise, Ms(timeout), label);
}
