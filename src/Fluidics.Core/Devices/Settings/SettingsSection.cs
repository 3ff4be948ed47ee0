using Fluidics.Files;

namespace Fluidics;

/// <summary>A setting that a device can be asked for and given. Its values are integers, durations or enums.</summary>
/// <param name="Parse">Reads and checks a value as a file gives it.</param>
internal sealed record RigSetting(string Name, Func<string, object> Parse)
{
    /// <summary>Settings of one group are written, and asked about, together.</summary>
    public string Group { get; init; } = "";
}

/// <summary>A family's Settings table. Only the settings that a file names are compared.</summary>
internal abstract class SettingsSection<TDevice> : RigSection
    where TDevice : FluidDevice
{
    public override string Key => "Settings";

    public override IEnumerable<string> InnerKeys => Settings.Select(setting => setting.Name);

    protected abstract IReadOnlyList<RigSetting> Settings { get; }

    public override WantedState Read(DataValue value, ConnectionOptions options, DataProblems problems)
    {
        var table = problems.Table(value, [.. InnerKeys]) ?? [];
        var values = Settings.Select(setting =>
            (Setting: setting, Value: problems.Read(table[setting.Name], setting.Parse))
        );
        return new Wanted(
            this,
            table,
            values.Where(pair => pair.Value is not null).ToDictionary(pair => pair.Setting, pair => pair.Value!)
        );
    }

    public override DataValue? Capture(FluidDevice device, RigCapture capture, CancellationToken cancel)
    {
        var earlier = capture.Earlier as Wanted;
        var table = earlier?.Source ?? [];
        var found = Query((TDevice)device, cancel);
        foreach (var setting in Settings)
        {
            if (
                found[setting.Name] is not { } value
                || (earlier is not null && earlier.Values.TryGetValue(setting, out var old) && old.Equals(value))
            )
            {
                continue;
            }

            try
            {
                setting.Parse(Show(value));
                table = table.With(setting.Name, value is int number ? number : (DataValue?)Show(value));
            }
            catch (FluidException error) when (error.Error == FluidError.InvalidArgument)
            {
                capture.Warn(
                    $"{setting.Name} was not exported, "
                        + $"because the device has a value that could not be set again. {error.Reason}"
                );
            }
        }

        return table.Count == 0 ? null : table;
    }

    /// <summary>Every setting by name; null for one that this device cannot be asked for.</summary>
    protected abstract IReadOnlyDictionary<string, object?> Query(TDevice device, CancellationToken cancel);

    /// <summary>The change that writes one group of settings, and reads them back.</summary>
    /// <param name="values">Those that differ.</param>
    /// <param name="wanted">All that the file wants, whether it differs or not.</param>
    protected abstract Change ChangeFor(
        TDevice device,
        IReadOnlyDictionary<string, object> values,
        IReadOnlyDictionary<string, object> wanted
    );

    protected static string Describe(IReadOnlyDictionary<string, object> values) =>
        "Set " + string.Join(", ", values.Select(pair => $"{pair.Key} to {Show(pair.Value)}"));

    private static string Show(object? value) =>
        value switch
        {
            null => "unknown",
            TimeSpan time => Durations.Format(time),
            int number => Numbers.Format(number),
            _ => value.ToString(),
        };

    private sealed class Wanted(
        SettingsSection<TDevice> section,
        DataTable source,
        Dictionary<RigSetting, object> values
    ) : WantedState
    {
        public DataTable Source => source;

        public Dictionary<RigSetting, object> Values => values;

        public override object? ValueOf(string setting) =>
            values.FirstOrDefault(pair => pair.Key.Name == setting).Value;

        public override IEnumerable<RigChange> Compare(FluidDevice device, CancellationToken cancel)
        {
            if (values.Count == 0)
            {
                return [];
            }

            var found = section.Query((TDevice)device, cancel);
            return values
                .Where(pair => !pair.Value.Equals(found[pair.Key.Name]))
                .GroupBy(pair => pair.Key.Group)
                .Select(group => new RigChange(
                    [
                        .. group.Select(pair => new RigDrift(
                            pair.Key.Name,
                            Show(pair.Value),
                            Show(found[pair.Key.Name])
                        )),
                    ],
                    section.ChangeFor((TDevice)device, ByName(group), ByName(values))
                ));
        }

        private static Dictionary<string, object> ByName(IEnumerable<KeyValuePair<RigSetting, object>> pairs) =>
            pairs.ToDictionary(pair => pair.Key.Name, pair => pair.Value);
    }
}
