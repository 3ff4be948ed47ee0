using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>Writes the events of one run. Without a path it writes nothing.</summary>
internal sealed class JournalWriter : IDisposable
{
    // A disk can take tens of milliseconds, so it is waited for only where no row would be late for it.
    private static readonly TimeSpan RoomToSync = TimeSpan.FromMilliseconds(100);

    private readonly JournalFile? _file;
    private readonly Dictionary<(string Device, string Part), string> _states = [];

    private JournalWriter(JournalFile? file) => _file = file;

    public static JournalWriter Open(string? path) => new(path is null ? null : JournalFile.OpenWrite(path));

    public void Begin(ProtocolRun run, IReadOnlyList<FluidStatus> statuses, DateTimeOffset time)
    {
        _file?.Append(string.Join("\n", run.Devices.Select((device, index) => JsonLine.Format(
            ("event", "device"), ("device", device.Name), ("type", device.Type), ("port", device.Port), ("address", device.Address),
            ("serialNumber", device.SerialNumber), ("firmware", device.Firmware), ("status", statuses[index].Summary))).Prepend(JsonLine.Format(
            ("event", "run"), ("time", time), ("protocol", run.Plan.Sheet.Path), ("rows", run.Schedule.RowCount), ("repeat", run.Options.Repeat),
            ("next", run.Schedule.Step.Row.Row), ("startRow", run.Options.StartRow), ("expected", Seconds(run.Schedule.ExpectedTime)), ("rehearsal", run.IsRehearsal),
            ("fluidics", typeof(JournalWriter).Assembly.GetName().Version.ToString(3))))));
    }

    public void Idle(TimeSpan untilNextRow)
    {
        if (untilNextRow >= RoomToSync)
        {
            _file?.Sync();
        }
    }

    /// <param name="isLong">The action takes so long that a wait for the disk is nothing beside it.</param>
    public void Sending(ProtocolResult row, bool isLong)
    {
        _file?.Append(JsonLine.Format(
            ("event", "sending"), ("at", Seconds(row.Started)), ("row", row.Row), ("pass", row.Pass), ("planned", Seconds(row.Planned)),
            ("device", row.Device), ("action", row.Action), ("value", row.Value), ("note", row.Note.Length > 0 ? row.Note : null)));
        if (isLong)
        {
            _file?.Sync();
        }
    }

    public void Confirmed(ProtocolResult row, RunStep step, int? nextRow)
    {
        if (_file is null)
        {
            return;
        }

        var at = Seconds(row.Confirmed!.Value);
        var lines = new List<string> { JsonLine.Format(("event", "confirmed"), ("at", at), ("row", row.Row), ("pass", row.Pass), ("next", nextRow)) };
        foreach (var part in step.Action.Result)
        {
            // A move that ends where it began, such as a backwash, has still left that state for a while.
            if (!_states.TryGetValue((row.Device, part.Part), out var before) || before != part.State || step.Action.ExpectedTime > TimeSpan.Zero)
            {
                _states[(row.Device, part.Part)] = part.State;
                lines.Add(JsonLine.Format(
                    ("event", "state"), ("at", at), ("device", row.Device), ("part", Named(part.Part, step.Target)), ("state", Named(part.State, step.Target)), ("idle", part.IsIdle)));
            }
        }

        _file.Append(string.Join("\n", lines));
    }

    /// <param name="open">The row that was under way, if any.</param>
    public void Stopping(ProtocolResult? open, FluidError? error, string message, TimeSpan at) => TryAppend(JsonLine.Format(
        ("event", "stopping"), ("at", Seconds(at)), ("row", open?.Row), ("pass", open?.Pass), ("status", open?.Status), ("error", error), ("message", message)));

    public void Safe(FluidDevice device, string? problem, TimeSpan at) =>
        TryAppend(JsonLine.Format(("event", "safe"), ("at", Seconds(at)), ("device", device.Name), ("reached", problem is null), ("message", problem)));

    public void End(RunOutcome outcome, TimeSpan at) => TryAppend(JsonLine.Format(("event", "end"), ("at", Seconds(at)), ("outcome", outcome)), sync: true);

    public void Dispose() => _file?.Dispose();

    private static decimal Seconds(TimeSpan time) => (decimal)time.Ticks / TimeSpan.TicksPerSecond;

    // Adds the user's name to "Valve 4" or "Position 3".
    private static string Named(string text, RunTarget target) =>
        text.Split(' ') is [var noun, var numeral] && target.Family.NamedParts?.Key == noun + "s" && Numbers.TryParseDigits(numeral, out var number) && target.Labels.NameOf(number) is { } name
            ? $"{text} ({name})"
            : text;

    private void TryAppend(string line, bool sync = false)
    {
        try
        {
            _file?.Append(line);
            if (sync)
            {
                _file?.Sync();
            }
        }
        catch (FluidException)
        {
            // A full disk must not keep devices from their safe states. The journal then reads as a run with no end.
        }
    }
}
