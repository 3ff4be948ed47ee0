using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>Turns the events of one run into the lines of its journal. It does no I/O.</summary>
internal sealed class JournalLines(ProtocolRun run)
{
    /// <summary>The status of a row that was recorded, and then held back.</summary>
    public const string NotSent = nameof(NotSent);

    private readonly Dictionary<(string Device, string Part), string> _states = [];

    /// <summary>Null for an event that leaves no line.</summary>
    public string? For(RunEvent news) =>
        news switch
        {
            RunBegan began => string.Join("\n", run.Devices.Zip(began.Statuses, Device).Prepend(Run(began))),
            RowSending { Row: var row } => Line(
                "sending",
                news,
                ("row", row.Row),
                ("pass", row.Pass),
                ("planned", Seconds(row.Planned)),
                ("device", row.Device),
                ("action", row.Action),
                ("value", row.Value),
                ("note", row.Note.Length > 0 ? row.Note : null)
            ),
            RowConfirmed confirmed => string.Join(
                "\n",
                Confirmed(confirmed with { At = confirmed.Row.Confirmed!.Value })
            ),
            RunWarned warned => Line(
                warned.Kind.ToString().ToLowerInvariant(),
                news,
                ("row", warned.Row?.Row),
                ("pass", warned.Row?.Pass),
                ("by", warned.By is { } by ? Seconds(by) : null),
                ("message", warned.Message)
            ),
            RunStopping { Open: var open } stopping => Line(
                "stopping",
                news,
                ("row", open?.Row),
                ("pass", open?.Pass),
                ("status", open is null || stopping.WasSent ? open?.Status : NotSent),
                ("error", stopping.Error),
                ("message", stopping.Message)
            ),
            DeviceStopped stopped => Line(
                "safe",
                news,
                ("device", stopped.Device.Name),
                ("reached", stopped.Problem is null),
                ("message", stopped.Problem)
            ),
            RunEnded ended => Line("end", news, ("outcome", ended.Outcome)),
            _ => null,
        };

    private static string Line(string name, RunEvent news, params (string, object?)[] fields) =>
        JsonLine.Format([("event", name), ("at", Seconds(news.At)), .. fields]);

    private static decimal Seconds(TimeSpan time) => (decimal)time.Ticks / TimeSpan.TicksPerSecond;

    private static string Device(FluidDevice device, FluidStatus status) =>
        JsonLine.Format(
            ("event", "device"),
            ("device", device.Name),
            ("type", device.Type),
            ("port", device.Port),
            ("address", device.Address),
            ("serialNumber", device.SerialNumber),
            ("firmware", device.Firmware),
            ("status", status.Summary)
        );

    /// <summary>Adds the user's name to "Valve 4" or "Position 3".</summary>
    private static string Named(string text, RunTarget target)
    {
        if (text.Split(' ') is not [var noun, var numeral] || target.Family.NamedParts?.Key != noun + "s")
        {
            return text;
        }

        return Numbers.TryParseDigits(numeral, out var number) && target.Labels.NameOf(number) is { } name
            ? $"{text} ({name})"
            : text;
    }

    private string Run(RunBegan began) =>
        JsonLine.Format(
            ("event", "run"),
            ("time", began.Time),
            ("protocol", run.Plan.Sheet.Path),
            ("rows", run.Schedule.RowCount),
            ("repeat", run.Options.Repeat),
            ("next", run.Schedule.Step.Row.Row),
            ("startRow", run.Options.StartRow),
            ("expected", Seconds(run.Schedule.ExpectedTime)),
            ("rehearsal", run.IsRehearsal),
            ("id", run.Id),
            ("fluidics", typeof(JournalLines).Assembly.GetName().Version.ToString(3))
        );

    private IEnumerable<string> Confirmed(RowConfirmed news)
    {
        var (row, step) = (news.Row, news.Step);
        yield return Line(
            "confirmed",
            news,
            ("row", row.Row),
            ("pass", row.Pass),
            ("next", news.NextRow),
            ("started", Seconds(row.Started))
        );
        foreach (var part in step.Action.Result)
        {
            // A move that ends where it began, such as a backwash, has still left that state for a while.
            var isSame = _states.TryGetValue((row.Device, part.Part), out var before) && before == part.State;
            if (!isSame || step.Action.ExpectedTime > TimeSpan.Zero)
            {
                _states[(row.Device, part.Part)] = part.State;
                yield return Line(
                    "state",
                    news,
                    ("device", row.Device),
                    ("part", Named(part.Part, step.Target)),
                    ("state", Named(part.State, step.Target)),
                    ("idle", part.IsIdle)
                );
            }
        }
    }
}
