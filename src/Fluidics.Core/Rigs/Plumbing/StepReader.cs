using Fluidics.Files;

namespace Fluidics.Rigs;

/// <summary>Reads the steps of a rig file, each <c>device Action value</c>, against the devices of that file.</summary>
/// <param name="entries">All entries under Devices, also those that are too broken to be among the devices.</param>
internal sealed class StepReader(IReadOnlyList<RigDevice> devices, DataTable entries, DataProblems problems)
{
    /// <summary>A step, a list of steps, or nothing. Bad ones are noted and left out.</summary>
    public RigStep[] Steps(DataValue? value) => [.. Each(value, ReadStep).OfType<RigStep>()];

    /// <summary>The same, for the states that an interlock names.</summary>
    public Condition[] Conditions(DataValue? value) =>
        [.. Each(value, ReadConditions).SelectMany(conditions => conditions ?? [])];

    /// <summary>Whether a value holds any step, good or bad.</summary>
    public static bool IsFilled(DataValue? value) => DataProblems.Items(value).Any(item => !IsBlank(item));

    private static bool IsBlank(DataValue item) => item is DataScalar scalar && scalar.Text.Trim().Length == 0;

    // Text that was copied from a page may have no-break spaces.
    private static string Spaced(string text) => new([.. text.Select(c => char.IsWhiteSpace(c) ? ' ' : c)]);

    private static RigStep ReadStep(RigDevice device, string action, string value, string text) =>
        device.Options.ReadOnly
            ? throw Require.Invalid($"{device.Name} is read-only, so no step can change it. Remove its ReadOnly.")
            : new RigStep(device.Name, device.Family.ParseAction(action, value, device.Labels), text);

    private static Condition[] ReadConditions(RigDevice device, string action, string value, string text)
    {
        var parts = device.Family.Parts;
        var states = parts.ParseStates(action, value) ?? LastingResult(device, action, value, text);
        return [.. states.Select(state => new Condition(device.Name, parts, state, text))];
    }

    private static IReadOnlyList<PartState> LastingResult(RigDevice device, string action, string value, string text) =>
        device.Family.ParseAction(action, value, device.Labels) is { MayMoveAnything: false } change
        && change.Result.All(state => device.Family.Parts.StepTo(state) is not null)
            ? change.Result
            : throw Require.Invalid(
                $"{Require.Quote(text)} is not a state that an interlock can watch. "
                    + "Name a valve, a position, a mode, a pressure or a pump."
            );

    private List<T?> Each<T>(DataValue? value, Func<RigDevice, string, string, string, T> read)
        where T : class =>
        [
            .. DataProblems
                .Items(value)
                .Where(item => !IsBlank(item))
                .Select(item => problems.Read(item, text => Split(text.Trim(), read))),
        ];

    private T? Split<T>(string text, Func<RigDevice, string, string, string, T> read)
        where T : class
    {
        // A name may hold spaces, so the longest that fits is taken.
        var name = entries
            .Select(entry => entry.Key)
            .Where(key => Spaced(text + " ").StartsWith(Spaced(key) + " ", StringComparison.OrdinalIgnoreCase))
            .OrderByDescending(key => key.Length)
            .FirstOrDefault();
        var rest = text.Substring(name?.Length ?? 0).Trim().Split((char[]?)null, 2);
        if (name is null || rest[0].Length == 0)
        {
            var nearest = name is null ? Spelling.Nearest(rest[0], entries.Select(entry => entry.Key)) : null;
            throw Require.Invalid(
                $"{Require.Quote(text)} "
                    + $"{(name is null ? "does not begin with a device of the rig" : "has no action")}. "
                    + (nearest is null ? "Write the device, the action and its value." : $"Did you mean '{nearest}'?")
            );
        }

        // What is wrong with a broken entry has been noted there.
        return devices.FirstOrDefault(device => device.Name == name) is { } found
            ? read(found, rest[0], rest.Length > 1 ? rest[1].Trim() : "", text)
            : null;
    }
}
