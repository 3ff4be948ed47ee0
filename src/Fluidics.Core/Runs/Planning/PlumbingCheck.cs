using Fluidics.Rigs;

namespace Fluidics.Runs;

/// <summary>
/// Follows a protocol through the plumbing before any row has run. It finds broken interlocks and liquids that would
/// run out, and adds up what flows. Connected devices are read for how they stand; others are taken to be at rest.
/// </summary>
internal sealed class PlumbingCheck
{
    private readonly Workbench _bench;
    private readonly List<ProtocolProblem> _problems;
    private readonly PartModel _parts = new();
    private readonly PartSurvey _survey;
    private readonly FlowMeter _meter;
    private readonly Consumption _consumption;
    private readonly Dictionary<Move, (InterlockGuard Guard, Interlock Rule)[]> _atStake = [];
    private readonly HashSet<(int Row, string Problem)> _reported = [];

    // Devices whose parts a raw command or a program may have moved.
    private readonly HashSet<string> _unforeseen = new(StringComparer.OrdinalIgnoreCase);
    private ProtocolRow? _row;
    private TimeSpan _passStart;
    private TimeSpan _now;
    private string _preface = "";
    private int _times = 1;

    public PlumbingCheck(Workbench bench, List<ProtocolProblem> problems, CancellationToken cancel)
    {
        (_bench, _problems, _consumption) = (bench, problems, new Consumption(bench.Rigs));
        _meter = new FlowMeter(bench.Rigs, _parts, flow => _consumption.Add(flow, _times, _row!));
        var watched = bench.Rigs.SelectMany(rig => rig.Guard?.Watched ?? []);
        var borrowed = bench
            .Rigs.SelectMany(rig => rig.Feeds)
            .SelectMany(feed => feed.Speeds)
            .SelectMany(speed => speed.Borrowed)
            .Select(part => (part.Device, part.State.Part));
        _survey = new PartSurvey([.. watched, .. borrowed], name => bench.Device(name)?.Device, cancel);
    }

    public IReadOnlyList<RouteTotal> Totals => _consumption.Totals;

    /// <summary>
    /// Takes it that the run first stops its pumps and puts their settings back, as a resumed one does.
    /// </summary>
    public void AssumeResumed(ResumePoint point)
    {
        foreach (var pump in _bench.Devices.Where(device => device.Family.Parts.Pump is not null))
        {
            _parts.Set(pump, pump.Family.Parts.Halted);
        }

        point.LoansOn(_bench).ForEach(_parts.Take);
    }

    /// <summary>Takes a row above the first, whose settings are put back.</summary>
    public void Assume(RowAction action) => _parts.Take(action);

    /// <param name="due">When the row should begin, from the start of its pass.</param>
    public void Take(ProtocolRow row, RowAction action, TimeSpan due)
    {
        // The first row may come late in its pass, and nothing has flowed before it.
        _now = _row is null ? due : _now;
        _row = row;
        Pass(_passStart + due - _now);
        var dose = action as DoseAction;
        _meter.Prefer(dose?.Dose.Route ?? (action as SelectAction)?.Route);
        for (var index = 0; index < action.Moves.Count; index++)
        {
            Take(action.Moves[index]);
            if (index + 1 == dose?.Lead)
            {
                Give(dose.Dose);
            }
        }
    }

    /// <summary>Goes on to a further pass, which stands for several if they are all alike.</summary>
    /// <param name="cycle">The time from the start of one pass to the start of the next.</param>
    public void NextPass(TimeSpan cycle, int times)
    {
        EndPass(cycle);
        (_passStart, _times, _preface) = (_passStart + cycle, times, "In a later pass: ");
    }

    /// <param name="passTime">How long the last pass takes.</param>
    public void Finish(TimeSpan passTime)
    {
        if (_row is null)
        {
            return;
        }

        EndPass(passTime);
        _problems.AddRange(_consumption.Shortages);
        _preface = "";
        foreach (var feed in _meter.Running.Where(feed => feed.Usual.Start.Count + feed.Stop.Count > 0))
        {
            Report(
                "",
                $"The feed {feed.Name} still runs when the protocol ends. Add a row that stops it, unless it should.",
                ProtocolSeverity.Warning
            );
        }
    }

    private void EndPass(TimeSpan length)
    {
        Pass(_passStart + length - _now);
        _meter.Flush(_now);
    }

    private void Pass(TimeSpan time)
    {
        if (time > TimeSpan.Zero)
        {
            _meter.Update(_now);
            _now += time;
        }
    }

    private void Give(Dose dose)
    {
        // A volume at the usual flow would come out wrong on a pump that is still set for another.
        if (
            dose.Microliters is not null
            && ReferenceEquals(dose.Pace, dose.Feed.Usual)
            && SpeedLeftSet(dose.Feed) is { } speed
        )
        {
            Report(
                "Value",
                $"{speed.Borrowed[0].Device} is still set for {Volumes.FormatFlow(speed.Flow!.Value)}, "
                    + "so the volume would be wrong. "
                    + "Set it back, or add the step for the usual flow to the feed's Start."
            );
        }

        _meter.BeginDose(dose, _now);
        _meter.EndDose(_now += dose.Time, dose.Microliters);
    }

    private Pace? SpeedLeftSet(Feed feed) =>
        feed.Speeds.FirstOrDefault(speed =>
            speed.Borrowed.Count > 0
            && speed.Borrowed.All(part => StateOf(part.Device, part.State.Part)?.State == part.State.State)
        );

    private void Take(Move move)
    {
        foreach (var (guard, rule) in RulesAtStake(move))
        {
            var breach = rule.Judge(move.Target.Name, move.Change.Visits, condition =>
                condition.HoldsFor(StateOf(condition.Device, condition.State.Part))
            );
            if (breach is not null)
            {
                ReportBreach(guard, breach);
            }
        }

        Pass(move.Change.ExpectedTime);
        if (!move.IsBorrowed)
        {
            _parts.Take(move);
        }

        if (move.Change.MayMoveAnything || move.Change.StartsProgram)
        {
            _unforeseen.Add(move.Target.Name);
        }
    }

    private (InterlockGuard Guard, Interlock Rule)[] RulesAtStake(Move move) =>
        _atStake.TryGetValue(move, out var known)
            ? known
            : _atStake[move] = [
                .. _bench
                    .Rigs.Where(rig => !_bench.IsConnected || rig.Members[move.Target.Name] == move.Target.Device)
                    .Select(rig => rig.Guard)
                    .OfType<InterlockGuard>()
                    .SelectMany(guard => guard.Interlocks.Select(rule => (guard, rule)))
                    .Where(pair => pair.rule.IsAtStake(move.Target.Name, move.Change.Visits)),
            ];

    private PartState? StateOf(string device, string part) =>
        _parts.Find(device, part)
        ?? (
            _unforeseen.Contains(device) ? null
            : _bench.IsConnected ? _survey.At(device, part)
            : _bench.Device(device)?.Family.Parts is { } catalog ? catalog.Find(catalog.Halted, part)
            : null
        );

    /// <summary>What only the device can tell when its turn comes is no error yet.</summary>
    private void ReportBreach(InterlockGuard guard, InterlockBreach breach)
    {
        if (
            breach.Unknown is { Device: var device, State.Part: var part, Text: var text }
            && (!_bench.IsConnected || _unforeseen.Contains(device) || _parts.Find(device, part) is not null)
        )
        {
            Report(
                "",
                $"The interlock \"{breach.Interlock}\" depends on {text}, which the rows above do not settle. "
                    + "The run will stop here if it is broken.",
                ProtocolSeverity.Warning
            );
            return;
        }

        var message = $"It would break the interlock \"{breach.Interlock}\". {guard.Advise(breach, _survey)}";
        Report("", message, error: FluidError.Interlock);
    }

    private void Report(
        string column,
        string message,
        ProtocolSeverity severity = ProtocolSeverity.Error,
        FluidError error = FluidError.InvalidArgument
    )
    {
        if (_reported.Add((_row!.Index, message)))
        {
            _problems.Add(new ProtocolProblem(_row, column, _preface + message, severity) { Error = error });
        }
    }
}
