using System.Globalization;
using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>A run that is going on in some process of this user, as it stood when it was listed.</summary>
public sealed class FluidRun
{
    private const char Separator = '\n';

    private readonly Dictionary<string, string> _fields;

    private FluidRun(RunFiles files, Dictionary<string, string> fields)
    {
        (Files, _fields) = (files, fields);
        State = Enum.TryParse<FluidRunState>(Text("state"), out var state) ? state : FluidRunState.Running;
        if (DateTimeOffset.TryParse(Text("end"), CultureInfo.InvariantCulture, DateTimeStyles.None, out var end))
        {
            TimeLeft = TimeSpan.FromSeconds(Math.Max(0, Math.Round((end - DateTimeOffset.Now).TotalSeconds)));
        }
    }

    public string Id => Text("id") ?? "";

    public int ProcessId => Number("process") ?? 0;

    /// <summary>The protocol's file. Null for rows that came from none.</summary>
    public string? Path => Text("path");

    public FluidRunState State { get; }

    /// <summary>The row that is awaited or under way. Null before the first.</summary>
    public int? Row => Number("row");

    public int Pass => Number("pass") ?? 1;

    /// <summary>The place of that row in the whole run.</summary>
    public long? Step => long.TryParse(Text("step"), out var step) ? step : null;

    /// <summary>The section of that row. Empty if it is in none.</summary>
    public string Section => Text("section") ?? "";

    /// <summary>The text of the prompt that the run waits at, if it does.</summary>
    public string? Prompt => Text("prompt");

    public ValueList<string> Devices => new(Text("devices")?.Split(Separator) ?? []);

    /// <summary>
    /// How long it should go on, in whole seconds. Null for a rehearsal, and for a run that is suspended or stopping.
    /// </summary>
    public TimeSpan? TimeLeft { get; }

    public string? JournalPath => Text("journal");

    internal RunFiles Files { get; }

    /// <summary>The ports that it holds, each as its key.</summary>
    internal string[] Ports => Text("ports")?.Split(Separator) ?? [];

    /// <summary>The ids of the last requests that it has taken.</summary>
    internal string[] Heard => Text("heard")?.Split(Separator) ?? [];

    /// <summary>Whether it has been asked to suspend, and will as soon as its row lets it.</summary>
    internal bool IsSuspending => Text("suspending") is not null;

    /// <summary>Whether it waits for a script block, which cannot be skipped.</summary>
    internal bool IsInScript => Text("script") is not null;

    public override string ToString() =>
        $"run {Id} ({(Path is null ? "" : System.IO.Path.GetFileName(Path) + ", ")}process {ProcessId}, on {Devices})";

    /// <summary>Null for text that is not whole.</summary>
    internal static FluidRun? Parse(RunFiles files, string text) =>
        JsonLine.Parse(text) is { } fields ? new FluidRun(files, fields) : null;

    /// <summary>What <see cref="Parse"/> reads.</summary>
    internal static string Format(ProtocolRun run, RunProgress progress, IEnumerable<string> heard)
    {
        var ahead = progress.Row;
        var hold = progress.Hold is { } last && last.Step == ahead?.Number ? last : null;
        var left = ahead is null ? run.Schedule.ExpectedTime : ahead.End - run.Clock.Now;
        var hasEnd = !run.IsRehearsal && run.State is FluidRunState.Running or FluidRunState.Waiting;
        return JsonLine.Format(
            ("id", run.Id),
            ("process", RunIds.ProcessId),
            ("path", run.Plan.Sheet.Path),
            ("state", run.State),
            ("row", ahead?.Step.Row.Row),
            ("pass", ahead?.Pass),
            ("step", ahead?.Number),
            ("section", ahead?.Step.Section.Name),
            ("prompt", hold?.Prompt),
            ("script", hold?.Job is null ? null : true),
            ("suspending", run.Control.IsSuspendWanted ? true : null),
            ("heard", string.Join($"{Separator}", heard)),
            ("devices", string.Join($"{Separator}", run.Devices.Select(device => device.Name))),
            ("ports", string.Join($"{Separator}", run.Devices.Select(device => device.Link.Bus.Port.Key))),
            ("end", hasEnd ? DateTimeOffset.UtcNow + left : null),
            ("journal", run.Options.JournalPath)
        );
    }

    private string? Text(string name) => _fields.TryGetValue(name, out var value) ? value : null;

    private int? Number(string name) => Numbers.TryParseDigits(Text(name) ?? "", out var value) ? value : null;
}
