namespace Fluidics.Runs;

/// <summary>
/// Reads a journal of any length, a line at a time. Events and fields that it does not know are passed over.
/// </summary>
internal sealed class JournalReader
{
    private JournalFields _line = new([]);
    private JournalRun? _run;
    private ProtocolResult? _open;
    private ProtocolResult? _rowBefore;
    private int _runCount;
    private long _step;

    /// <summary>Called for each row, once its fate is known.</summary>
    public Action<ProtocolResult>? Row { get; init; }

    public Action<StateChange>? State { get; init; }

    /// <summary>Called for each stretch of flow, with the row of its dose if it is part of one.</summary>
    public Action<Flow, ProtocolResult?>? Flow { get; init; }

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
        _line = new JournalFields(fields);
        try
        {
            return _line.Text("event") switch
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
        var start = _line.Date("time");
        _step = 0;
        _run = new JournalRun(++_runCount, start)
        {
            Protocol = _line.Text("protocol"),
            RowCount = _line.Long("rows"),
            Repeat = _line.Optional("repeat") ?? 1,
            StartRow = _line.Optional("startRow"),
            NextRow = _line.Optional("next"),
            ExpectedTime = _line.Time("expected"),
            IsRehearsal = _line.Flag("rehearsal"),
            IsResumable = _line.Has("fingerprint"),
            Fingerprint = _line.Text("fingerprint"),
            IsResumed = _line.Flag("resumes"),
            FirstStep = _line.Has("step") ? _line.Long("step") : 1,
            SectionCount = _line.Has("sections") ? _line.Long("sections") : 0,
        };
        return true;
    }

    private bool Apply(string name, JournalRun run)
    {
        var at = _line.Has("at") || name is "sending" or "confirmed" ? _line.Time("at") : run.Duration;
        var isOpenRow = _open is not null && _open.Row == _line.Optional("row") && _open.Pass == _line.Optional("pass");
        switch (name)
        {
            case "device":
                run.Devices.Add(
                    new JournalDevice(
                        _line.Text("device"),
                        _line.Text("type"),
                        _line.Text("port"),
                        _line.Text("serialNumber"),
                        _line.Text("firmware"),
                        _line.Text("status")
                    )
                );
                break;
            case "sending":
                BeginRow(run, at);
                break;
            case "confirmed":
                run.NextRow = _line.Optional("next");
                if (!isOpenRow)
                {
                    CloseRow();
                    run.LastRow = null;
                    return false;
                }

                (_open!.Confirmed, _open.Status) = (at, RowStatus.Confirmed);
                if (_line.Has("started"))
                {
                    // The row was recorded a moment before it started.
                    _open.Started = _line.Time("started");
                    _open.Time = (run.Start + _open.Started).LocalDateTime;
                }

                CloseRow();
                break;
            case "state":
                State?.Invoke(
                    new StateChange(
                        _line.Text("device"),
                        new PartState(_line.Text("part"), _line.Text("state"), _line.Flag("idle")),
                        _line.Has("left") ? _line.Time("left") : run.LastRow?.Started ?? at,
                        at
                    )
                );
                break;
            case "feeding":
                _open?.Status = RowStatus.InDoubt;
                run.OpenFeed = _open is null ? null : (at, _open);
                break;
            case "flowing":
                run.OpenFlows.Add(new Flow(_line.Text("route"), _line.Text("liquid"), at, at, null));
                break;
            case "gap":
                run.HasGap = true;
                break;
            case "flow" when _line.Has("route"):
                var flow = new Flow(
                    _line.Text("route"),
                    _line.Text("liquid"),
                    _line.Time("from"),
                    at,
                    _line.Real("microliters")
                )
                {
                    IsDose = _line.Flag("dose"),
                    IsCut = _line.Flag("cut"),
                };
                if (flow is { IsDose: true, IsCut: false } && _open?.Status == RowStatus.InDoubt)
                {
                    _open.Status = RowStatus.Interrupted;
                }

                run.OpenFeed = flow.IsDose ? null : run.OpenFeed;
                run.OpenFlows.RemoveAll(open => open.Route == flow.Route);
                _open?.Add(flow.IsDose ? flow.Microliters : null);
                Flow?.Invoke(flow, flow.IsDose ? _open : null);
                break;
            case "suspended":
                run.Suspensions.Add((at, null));
                break;
            case "resumed" when run.Suspensions is [.., (var from, null)]:
                run.Suspensions[run.Suspensions.Count - 1] = (from, at);
                break;
            case "stopping":
                run.Stop = (at, _line.Text("message"));
                if (isOpenRow && _line.Text("status") == JournalLines.NotSent)
                {
                    (_open, run.LastRow) = (null, _rowBefore);
                }
                else if (isOpenRow)
                {
                    (_open!.Status, _open.Error) = (
                        _line.Text("status") switch
                        {
                            nameof(RowStatus.Failed) => RowStatus.Failed,
                            nameof(RowStatus.Interrupted) => RowStatus.Interrupted,
                            _ => RowStatus.InDoubt,
                        },
                        _line.Text("message")
                    );
                }

                break;
            case "late" or "overrun" or "warning":
                run.Warn(at, _line.Text("message"));
                break;
            case "safe":
                run.SafeStates.Add(
                    new SafeResult(_line.Text("device"), _line.Flag("reached") ? null : _line.Text("message"))
                );
                break;
            case "end":
                run.Outcome =
                    Enum.TryParse<RunOutcome>(_line.Text("outcome"), ignoreCase: true, out var outcome)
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

    private void BeginRow(JournalRun run, TimeSpan at)
    {
        var (device, action, value) = (_line.Text("device"), _line.Text("action"), _line.Text("value"));
        var source = _line.Has("source") ? _line.Text("source") : run.Protocol;
        var row = new ProtocolRow(_line.Integer("row"), "", device, action, value, _line.Text("note"))
        {
            Source = source.Length > 0 ? source : null,
        };
        var result = new ProtocolResult(run.Number, _line.Integer("pass"), row, _line.Time("planned"))
        {
            Started = at,
            Time = (run.Start + at).LocalDateTime,
            Step = _step = _line.Has("step") ? _line.Long("step") : _step + 1,
            Section = _line.Text("section"),
            Status = _line.Flag("harmless") ? RowStatus.Interrupted : RowStatus.InDoubt,
        };
        CloseRow();
        _rowBefore = run.LastRow;
        run.LastRow = _open = result;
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
}
