namespace Fluidics.Elveflow;

/// <summary>
/// One checked step of a sequencer program. The properties that its <see cref="Kind"/> does not use are null.
/// </summary>
public sealed class SequencerStep
{
    private SequencerStep(SequencerStepKind kind, string? label) =>
        (Kind, Label) = (kind, label is null ? null : StepValues.Label(label, "Label"));

    public SequencerStepKind Kind { get; }

    /// <summary>The name that jumps know this step by. It never reaches the device.</summary>
    public string? Label { get; }

    public TimeSpan? Wait { get; private init; }

    /// <summary>The Control Center's own valves to turn on. The rest go off.</summary>
    public ValueList<int>? Valve { get; private init; }

    public string? SerialNumber { get; private init; }

    public string? Command { get; private init; }

    public ValueList<string>? Argument { get; private init; }

    /// <summary>A label, or the number of a step counted from 0.</summary>
    public string? Goto { get; private init; }

    /// <summary>How often the jump is taken before it is skipped.</summary>
    public int? Count { get; private init; }

    /// <summary>The serial number of the module whose reading is compared.</summary>
    public string? If { get; private init; }

    public int? Index { get; private init; }

    public SequencerOperator? Operator { get; private init; }

    public double? Value { get; private init; }

    public string? Other { get; private init; }

    public int? OtherIndex { get; private init; }

    public string? Then { get; private init; }

    /// <summary>Null on an IF step means the next step.</summary>
    public string? Else { get; private init; }

    public TimeSpan? Timeout { get; private init; }

    public int? Channel { get; private init; }

    public SequencerState? State { get; private init; }

    /// <summary>What the step does, in a few words.</summary>
    public string Text =>
        Kind switch
        {
            SequencerStepKind.Wait => $"Wait {Durations.Format(Wait!.Value)}",
            SequencerStepKind.Valve => Valve!.Count == 0
                ? "All valves off"
                : $"Only {(Valve.Count == 1 ? "valve" : "valves")} {Valve} on",
            SequencerStepKind.Command => $"{SerialNumber} {Command} {Argument}".TrimEnd(),
            SequencerStepKind.Goto => $"Go to {Goto}, {Count} {(Count == 1 ? "time" : "times")}",
            SequencerStepKind.If => $"If {If}[{Index}] {(Operator == SequencerOperator.LessThan ? '<' : '>')} "
                + $"{(Value is { } value ? Numbers.Format(value) : $"{Other}[{OtherIndex}]")}"
                + $" in {Durations.Format(Timeout!.Value)} then {Then}{(Else is null ? "" : $" else {Else}")}",
            _ => $"{State} channel {Channel}",
        };

    /// <summary>The key of an index that was left out. Such a step can be read and shown, but not uploaded.</summary>
    internal string? MissingIndex { get; set; }

    public static SequencerStep ForWait(TimeSpan time, string? label = null) =>
        new(SequencerStepKind.Wait, label) { Wait = StepValues.Time(time, "Wait") };

    public static SequencerStep ForValves(IEnumerable<int> valvesOn, string? label = null) =>
        new(SequencerStepKind.Valve, label)
        {
            Valve = new(
                valvesOn
                    .Select(valve => Require.Range(valve, 1, SequencerLimits.Valves, "Valve"))
                    .Distinct()
                    .OrderBy(valve => valve)
            ),
        };

    public static SequencerStep ForCommand(
        string serialNumber,
        string command,
        IEnumerable<string> arguments,
        string? label = null
    )
    {
        var name = StepValues.Command(command);
        return new(SequencerStepKind.Command, label)
        {
            SerialNumber = ModuleValues.Serial(serialNumber, "SerialNumber"),
            Command = name,
            Argument = new(StepValues.Arguments(name, [.. arguments])),
        };
    }

    public static SequencerStep ForGoto(string target, int count, string? label = null) =>
        new(SequencerStepKind.Goto, label)
        {
            Goto = StepValues.Target(target, "Goto"),
            Count = Require.Range(count, 1, int.MaxValue, "Count"),
        };

    /// <summary>Compares a module's reading with a fixed value.</summary>
    public static SequencerStep ForIf(
        string serialNumber,
        int index,
        SequencerOperator comparison,
        double value,
        string then,
        string? otherwise,
        TimeSpan timeout,
        string? label = null
    ) =>
        Branch(
            serialNumber,
            index,
            comparison,
            (ModuleValues.Hundredths(value, -ModuleValues.Largest, "Value"), null, null),
            then,
            otherwise,
            timeout,
            label
        );

    /// <summary>Compares a module's reading with another reading.</summary>
    public static SequencerStep ForIfOther(
        string serialNumber,
        int index,
        SequencerOperator comparison,
        string other,
        int otherIndex,
        string then,
        string? otherwise,
        TimeSpan timeout,
        string? label = null
    ) =>
        Branch(
            serialNumber,
            index,
            comparison,
            (null, ModuleValues.Serial(other, "Other"), StepValues.Index(otherIndex, "OtherIndex")),
            then,
            otherwise,
            timeout,
            label
        );

    public static SequencerStep ForChannel(int channel, SequencerState state, string? label = null) =>
        new(SequencerStepKind.Channel, label)
        {
            Channel = SequencerLimits.Channel(channel),
            State = Require.Defined(state, "State"),
        };

    public override string ToString() => Label is null ? Text : $"{Label}: {Text}";

    private static SequencerStep Branch(
        string serialNumber,
        int index,
        SequencerOperator comparison,
        (double? Value, string? Other, int? Index) right,
        string then,
        string? otherwise,
        TimeSpan timeout,
        string? label
    ) =>
        new(SequencerStepKind.If, label)
        {
            If = ModuleValues.Serial(serialNumber, "If"),
            Index = StepValues.Index(index, "Index"),
            Operator = Require.Defined(comparison, "Operator"),
            Value = right.Value,
            Other = right.Other,
            OtherIndex = right.Index,
            Then = StepValues.Target(then, "Then"),
            Else = otherwise is null ? null : StepValues.Target(otherwise, "Else"),
            Timeout = StepValues.Time(timeout, "Timeout"),
        };
}
