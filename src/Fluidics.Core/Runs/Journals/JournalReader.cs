using System.Globalization;

namespace Fluidics.Runs;

/// <summary>
/// Reads a journal of any length, a line at a time. Events and fields that it does not know are passed over.
/// </summary>
internal sealed class JournalReader
{
    private Dictionary<string, string> _fields = [];
    private JournalRun? _run;
    private ProtocolResult? _open;
    private ProtocolResult? _rowBefore;
    private int _runCount;

    /// <summary>Called for each row, once its fate is known.</summary>
    public Action<ProtocolResult>? Row { get; init; }

    public Action<StateChange>? State { get; init; }

    /// <summary>Called after the last row of each run.</summary>
    public Action<JournalRun>? Run { get; init; }

    /// <summary>Called with the number of each line that is cut or damaged.</summary>
    public Action<int>? Skipped { get; init; }

    public void Read(string path, CancellationToken cancel)
    {
        foreach (var (number, fields) in JournalFile.Format.Read(path))
        {
            cancel.ThrowIfCancellationRequested();
            if (fields is null || !TryApply(fields))
            {
                Skipped?.Invoke(number);
            }
        }

        CloseRun();
    }

    private bool TryApply(Dictionary<string, string> fields)
    {
        _fields = fields;
        try
        {
            return Text("event") switch
            {
                "run" => BeginRun(),
                "" => false,
                var name => _run is { } run && Apply(name, run),
            };
        }
        catch (Exception error) when (error is FormatException or OverflowException)
        {
            return false;
        }
    }

    private bool BeginRun()
    {
        CloseRun();
        var start = DateTimeOffset.Parse(Text("time"), CultureInfo.InvariantCulture);
        _run = new JournalRun(++_runCount, start.Year is > 1900 and < 9000 ? start : throw new FormatException())
        {
            Protocol = Text("protocol"),
            RowCount = long.Parse(Text("rows"), NumberStyles.Float, CultureInfo.InvariantCulture),
            Repeat = Optional("repeat") ?? 1,
            StartRow = Optional("startRow"),
            NextRow = Optional("next"),
            ExpectedTime = Time("expected"),
            IsRehearsal = Flag("rehearsal"),
        };
        return true;
    }

    private bool Apply(string name, JournalRun run)
    {
        var at = _fields.ContainsKey("at") || name is "sending" or "confirmed" ? Time("at") : run.Duration;
        var isOpenRow = _open is not null && _open.Row == Optional("row") && _open.Pass == Optional("pass");
        switch (name)
        {
            case "device":
                run.Devices.Add(
                    new JournalDevice(
                        Text("device"),
                        Text("type"),
                        Text("port"),
                        Text("serialNumber"),
                        Text("firmware"),
                        Text("status")
                    )
                );
                break;
            case "sending":
                var row = new ProtocolRow(
                    Integer("row"),
                    "",
                    Text("device"),
                    Text("action"),
                    Text("value"),
                    Text("note")
                );
                var result = new ProtocolResult(run.Number, Integer("pass"), row, Time("planned"))
                {
                    Started = at,
                    Time = (run.Start + at).LocalDateTime,
                };
                CloseRow();
                _rowBefore = run.LastRow;
                run.LastRow = _open = result;
                break;
            case "confirmed":
                run.NextRow = Optional("next");
                if (!isOpenRow)
                {
                    CloseRow();
                    run.LastRow = null;
                    return false;
                }

                (_open!.Confirmed, _open.Status) = (at, RowStatus.Confirmed);
                if (_fields.ContainsKey("started"))
                {
                    // The row was recorded a moment before it started.
                    _open.Started = Time("started");
                    _open.Time = (run.Start + _open.Started).LocalDateTime;
                }

                CloseRow();
                break;
            case "state":
                State?.Invoke(
                    new StateChange(
                        Text("device"),
                        new PartState(Text("part"), Text("state"), Flag("idle")),
                        run.LastRow?.Started ?? at,
                        at
                    )
                );
                break;
            case "stopping":
                run.Stop = (at, Text("message"));
                if (isOpenRow && Text("status") == JournalLines.NotSent)
                {
                    (_open, run.LastRow) = (null, _rowBefore);
                }
                else if (isOpenRow)
                {
                    (_open!.Status, _open.Error) = (
                        Text("status") == nameof(RowStatus.Failed) ? RowStatus.Failed : RowStatus.InDoubt,
                        Text("message")
                    );
                }

                break;
            case "late" or "overrun" or "warning":
                run.Warn(at, Text("message"));
                break;
            case "safe":
                run.SafeStates.Add(new SafeResult(Text("device"), Flag("reached") ? null : Text("message")));
                break;
            case "end":
                run.Outcome =
                    Enum.TryParse<RunOutcome>(Text("outcome"), ignoreCase: true, out var outcome)
                    && Enum.IsDefined(typeof(RunOutcome), outcome)
                        ? outcome
                        : throw new FormatException();
                run.Duration = Durations.Max(run.Duration, at);
                CloseRun();
                break;
        }

        run.Duration = Durations.Max(run.Duration, at);
        return true;
    }

    private void CloseRow()
    {
        if (Interlocked.Exchange(ref _open, null) is { } row)
        {
            Row?.Invoke(row);
        }
    }

    private void CloseRun()
    {
        CloseRow();
        if (Interlocked.Exchange(ref _run, null) is { } run)
        {
            Run?.Invoke(run);
        }
    }

    private string Text(string name) => _fields.TryGetValue(name, out var value) ? value : "";

    private bool Flag(string name) => Text(name).Equals("true", StringComparison.OrdinalIgnoreCase);

    private int Integer(string name) => int.Parse(Text(name), NumberStyles.Float, CultureInfo.InvariantCulture);

    private int? Optional(string name) => _fields.ContainsKey(name) ? Integer(name) : null;

    private TimeSpan Time(string name) =>
        decimal.Parse(Text(name), NumberStyles.Float, CultureInfo.InvariantCulture)
            is var seconds
                and > -1e9m
                and < 1e9m
            ? TimeSpan.FromTicks((long)(seconds * TimeSpan.TicksPerSecond))
            : throw new FormatException();
}
