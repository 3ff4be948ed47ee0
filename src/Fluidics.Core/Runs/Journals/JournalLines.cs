using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>Turns the events of one run into the lines of its journal. It does no I/O.</summary>
internal sealed class JournalLines(ProtocolRun run)
{
    /// <summary>The status of a row that was recorded, and then held back.</summary>
    public const string NotSent = nameof(NotSent);

    private readonly Dictionary<(string Device, string Part), string> _states = [];

    /// <summary>The line that stands for lines which have been lost.</summary>
    public static string Gap { get; } = JsonLine.Format(("event", "gap"));

    /// <summary>Null for an event that leaves no line.</summary>
    public string? For(RunEvent news) =>
        news switch
        {
            RunBegan began => string.Join("\n", run.Devices.Zip(began.Statuses, Device).Prepend(Run(began))),
            RowSending { Row: var row, Step.Action: var action } => Line(
                "sending",
                news,
                ("row", row.Row),
                ("pass", row.Pass),
                ("planned", Seconds(row.Planned)),
                ("device", row.Device),
                ("action", row.Action),
                ("value", row.Value),
                ("note", row.Note.Length > 0 ? row.Note : null),
                ("step", row.Step),
                ("section", row.Section.Length > 0 ? row.Section : null),
                ("source", row.Source == run.Plan.Sheet.Path ? null : row.Source),
                ("harmless", action.IsHarmless ? true : null)
            ),
            RowHolding { IsDose: false } holding => Line(
                "holding",
                news,
                ("step", holding.Step),
                ("until", holding.Until is { } until ? Seconds(until) : null)
            ),
            Moved moved => States(moved.Move, moved, moved.Sent, moved.WasSkipped).ToList() is [_, ..] lines
                ? string.Join("\n", lines)
                : null,
            Borrowed { Loan: var loan } => Line(
                "borrowed",
                news,
                ("device", loan.Device),
                ("action", loan.Action),
                ("value", loan.Value)
            ),
            Feeding feeding => Line("feeding", news, ("step", feeding.Step), ("given", Seconds(feeding.Given))),
            Flowing flowing => Line("flowing", news, ("route", flowing.Route), ("liquid", flowing.Liquid)),
            Flowed { Flow: var flow } => Line(
                "flow",
                news with
                {
                    At = flow.To,
                },
                ("from", Seconds(flow.From)),
                ("route", flow.Route),
                ("liquid", flow.Liquid),
                ("microliters", flow.Microliters is { } volume ? (decimal)Math.Round(volume, 4) : null),
                ("dose", flow.IsDose ? true : null),
                ("cut", flow.IsCut ? true : null)
            ),
            RunSuspended suspended => Line("suspended", news, ("paused", suspended.HasPausedFlow ? true : null)),
            RunResumed => Line("resumed", news),
            Rescheduled { Place: var place } => Line(
                "rescheduled",
                news,
                [("step", place.Step), .. TimesOf(place, null)]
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

    /// <summary>What a resumed run needs to keep the times. Those that go without saying are left out.</summary>
    private static (string, object?)[] TimesOf(RunPlace place, TimeSpan? now) =>
        [
            ("due", place.Due == now ? null : Seconds(place.Due)),
            ("origin", place.Origin == TimeSpan.Zero ? null : Seconds(place.Origin)),
            ("passStart", place.PassStart == TimeSpan.Zero ? null : Seconds(place.PassStart)),
        ];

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
        JsonLine.Format([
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
            ("fluidics", typeof(JournalLines).Assembly.GetName().Version.ToString(3)),
            ("fingerprint", run.Plan.Sheet.Fingerprint),
            ("steps", run.Schedule.StepCount),
            (
                "sections",
                run.Plan.Steps.Count(step => step.Action is SectionAction) is > 0 and var count
                    ? (long)count * run.Options.Repeat
                    : null
            ),
            ("interval", run.Options.RepeatInterval is { } interval ? Seconds(interval) : null),
            ("resumes", run.Options.Resume is null ? null : true),
            ("step", run.Schedule.Number),
            .. TimesOf(run.Schedule.Place, TimeSpan.Zero),
        ]);

    private IEnumerable<string> Confirmed(RowConfirmed news)
    {
        var row = news.Row;
        var line = Line(
            "confirmed",
            news,
            [
                ("row", row.Row),
                ("pass", row.Pass),
                ("next", news.NextRow),
                ("started", Seconds(row.Started)),
                ("nextStep", news.Next.Step),
                .. TimesOf(news.Next, news.At),
            ]
        );
        return news.Step.Action is DeviceAction { Moves: [var move] }
            ? States(move, news, null, wasSkipped: false).Prepend(line)
            : [line];
    }

    /// <param name="left">When the parts left their last states, unless that is when the row started.</param>
    private IEnumerable<string> States(Move move, RunEvent news, TimeSpan? left, bool wasSkipped)
    {
        var device = move.Target.Name;
        foreach (var part in move.Change.Result)
        {
            // A move that ends where it began, such as a backwash, has still left that state for a while.
            var isSame = _states.TryGetValue((device, part.Part), out var before) && before == part.State;
            if (!isSame || (move.Change.ExpectedTime > TimeSpan.Zero && !wasSkipped))
            {
                _states[(device, part.Part)] = part.State;
                yield return Line(
                    "state",
                    news,
                    ("device", device),
                    ("part", Named(part.Part, move.Target)),
                    ("state", Named(part.State, move.Target)),
                    ("idle", part.IsIdle),
                    ("left", left is { } time ? Seconds(time) : null)
                );
            }
        }
    }
}
