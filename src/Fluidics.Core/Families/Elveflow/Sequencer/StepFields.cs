namespace Fluidics.Elveflow;

/// <summary>A step as named fields of text: the form that parameters, program files and rig files share.</summary>
internal sealed class StepFields
{
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(1);

    private static readonly (SequencerStepKind Kind, string[] Keys)[] Kinds =
    [
        (SequencerStepKind.Wait, ["Wait"]),
        (SequencerStepKind.Valve, ["Valve"]),
        (SequencerStepKind.Command, ["Command", "SerialNumber", "Argument"]),
        (SequencerStepKind.Goto, ["Goto", "Count"]),
        (SequencerStepKind.If, ["If", "Index", "Operator", "Value", "Other", "OtherIndex", "Then", "Else", "Timeout"]),
        (SequencerStepKind.Channel, ["Channel", "State"]),
    ];

    private readonly Dictionary<string, string[]> _fields = new(StringComparer.OrdinalIgnoreCase);

    public static string[] Keys { get; } = ["Label", .. Kinds.SelectMany(kind => kind.Keys)];

    /// <summary>
    /// The fields that <see cref="ToStep"/> reads back as the same step. A value is a string, a number or a list of
    /// either.
    /// </summary>
    public static IEnumerable<(string Key, object Value)> Of(SequencerStep step)
    {
        static object? Jump(string? target) =>
            target is not null && Numbers.TryParseDigits(target, out var index) ? index : target;
        static string? Time(TimeSpan? time) => time is { } value ? Durations.Format(value) : null;

        (string Key, object? Value)[] all =
        [
            ("Label", step.Label),
            ("Wait", Time(step.Wait)),
            ("Valve", step.Valve),
            ("SerialNumber", step.SerialNumber),
            ("Command", step.Command),
            ("Argument", step.Argument is [] ? null : step.Argument),
            ("Goto", Jump(step.Goto)),
            ("Count", step.Count),
            ("If", step.If),
            ("Index", step.Index),
            ("Operator", step.Operator?.ToString()),
            ("Value", step.Value),
            ("Other", step.Other),
            ("OtherIndex", step.OtherIndex),
            ("Then", Jump(step.Then)),
            ("Else", Jump(step.Else)),
            ("Timeout", Time(step.Timeout)),
            ("Channel", step.Channel),
            ("State", step.State?.ToString()),
        ];
        return all.Where(field => field.Value is not null).Select(field => (field.Key, field.Value!));
    }

    public void Set(string key, params string[] values) => _fields[key] = values;

    public SequencerStep ToStep()
    {
        var label = Optional("Label");
        return FindKind() switch
        {
            SequencerStepKind.Wait => SequencerStep.ForWait(Durations.Parse(Text("Wait"), "Wait"), label),
            SequencerStepKind.Valve => SequencerStep.ForValves(Valves(), label),
            SequencerStepKind.Command => SequencerStep.ForCommand(
                Text("SerialNumber"),
                Text("Command"),
                _fields.TryGetValue("Argument", out var values) ? values : [],
                label
            ),
            SequencerStepKind.Goto => SequencerStep.ForGoto(Text("Goto"), Integer("Count"), label),
            SequencerStepKind.If => Branch(label),
            _ => SequencerStep.ForChannel(
                Integer("Channel"),
                Require.Choice<SequencerState>(Text("State"), "State"),
                label
            ),
        };
    }

    private SequencerStepKind FindKind()
    {
        var named = Array.FindAll(Kinds, kind => _fields.ContainsKey(kind.Keys[0]));
        if (named is not [var (kind, keys)])
        {
            var found = named.Length == 0 ? "none" : string.Join(" and ", named.Select(kind => kind.Keys[0]));
            throw Require.Invalid(
                $"A step needs exactly one of {string.Join(", ", Kinds.Select(kind => kind.Keys[0]))}, "
                    + $"and this one has {found}."
            );
        }

        var stray = _fields.Keys.Except(["Label", .. keys], StringComparer.OrdinalIgnoreCase).FirstOrDefault();
        return stray is null
            ? kind
            : throw Require.Invalid(
                $"{Require.Quote(stray)} has no place in a step with {keys[0]}, "
                    + $"which takes Label, {string.Join(", ", keys)}."
            );
    }

    private SequencerStep Branch(string? label)
    {
        var hasValue = _fields.ContainsKey("Value");
        if (hasValue == _fields.ContainsKey("Other") || (hasValue && _fields.ContainsKey("OtherIndex")))
        {
            throw Require.Invalid(
                "An If step compares with one thing. Give either Value, or Other with its OtherIndex."
            );
        }

        var comparison = Require.Choice<SequencerOperator>(Text("Operator"), "Operator");
        var timeout = Optional("Timeout") is { } text ? Durations.Parse(text, "Timeout") : DefaultTimeout;
        var step = hasValue
            ? SequencerStep.ForIf(
                Text("If"),
                Index("Index"),
                comparison,
                Numbers.ParseReal(Text("Value"), "Value"),
                Text("Then"),
                Optional("Else"),
                timeout,
                label
            )
            : SequencerStep.ForIfOther(
                Text("If"),
                Index("Index"),
                comparison,
                Text("Other"),
                Index("OtherIndex"),
                Text("Then"),
                Optional("Else"),
                timeout,
                label
            );
        string[] needed = hasValue ? ["Index"] : ["Index", "OtherIndex"];
        step.MissingIndex = Array.Find(needed, key => !_fields.ContainsKey(key));
        return step;
    }

    // A comma inside one value is refused, since '1,4' may as well be a decimal number.
    private IEnumerable<int> Valves() =>
        _fields["Valve"]
            .Select(text => text.Replace("..", "-"))
            .SelectMany(text =>
                text.IndexOfAny([',', '.']) < 0
                    ? ValveSet.Parse(text, SequencerLimits.Valves, Labels.None).Valves
                    : throw Require.Invalid(
                        $"Valve {Require.Quote(text)} is not a whole number. "
                            + "Give several valves as a list without quotes, such as 1,4."
                    )
            );

    private int Index(string key) => _fields.ContainsKey(key) ? Integer(key) : 0;

    private int Integer(string key) => Numbers.ParseInteger(Text(key), key);

    private string Text(string key) => Optional(key) ?? throw Require.Invalid($"The step lacks its {key}. Add it.");

    private string? Optional(string key) =>
        !_fields.TryGetValue(key, out var values) ? null
        : values is [var value] ? value
        : throw Require.Invalid(
            $"{key} has {values.Length} values. Give one, with a decimal point where it has decimals."
        );
}
