using Fluidics.Rigs;
using Fluidics.Timing;

namespace Fluidics.Runs;

/// <summary>The rows under one Section row.</summary>
/// <param name="Name">Empty above the first such row.</param>
/// <param name="Origin">When it should begin, from the start of its pass.</param>
internal sealed record RunSection(string Name, TimeSpan Origin);

/// <summary>A checked row.</summary>
/// <param name="Due">When it should be due, from the start of its pass, if every move takes its expected time.</param>
internal sealed record RunStep(ProtocolRow Row, RowAction Action, TimeSpan Due, RunSection Section);

/// <summary>A protocol checked against its bench. Only queries are sent to make one.</summary>
internal sealed class RunPlan
{
    private readonly List<ProtocolProblem> _problems = [];
    private readonly List<RunStep> _steps = [];
    private readonly List<RunTarget> _targets = [];
    private readonly HashSet<RowAction> _seen = [];
    private readonly HashSet<Signal> _signals = [];
    private readonly ActionReader _actions;
    private readonly RowTimes _times;
    private readonly LiveCheck _live;
    private readonly PlumbingCheck _plumbing;
    private readonly RunStart _start;
    private readonly RunOptions _options;

    private RunPlan(ProtocolSheet sheet, Workbench bench, RunOptions options, CancellationToken cancel)
    {
        (Sheet, Bench, _options, _start) = (sheet, bench, options, RunStart.Of(sheet, options));
        (_actions, _times, _live) = (new ActionReader(bench), new RowTimes(_problems), new LiveCheck(cancel));
        _plumbing = new PlumbingCheck(bench, _problems, cancel);
        if (options.Resume is { } point)
        {
            _plumbing.AssumeResumed(point);
        }

        foreach (var row in sheet.Each)
        {
            cancel.ThrowIfCancellationRequested();
            Add(row);
        }

        CheckLaterPasses(options.Repeat - _start.Pass, cancel);
        _plumbing.Finish(PassTime);
        Problems = sheet.InOrder(sheet.Problems.Concat(_problems));
        IsValid = Problems.All(problem => problem.Severity != ProtocolSeverity.Error);
    }

    public ProtocolSheet Sheet { get; }

    public Workbench Bench { get; }

    /// <summary>Empty for a sheet that does not keep its rows.</summary>
    public IReadOnlyList<RunStep> Steps => _steps;

    /// <summary>The devices that the rows use, in order of first use.</summary>
    public IReadOnlyList<RunTarget> Targets => _targets;

    public IReadOnlyList<ProtocolProblem> Problems { get; }

    /// <summary>What flows in all passes together.</summary>
    public IReadOnlyList<RouteTotal> Totals => _plumbing.Totals;

    public bool IsValid { get; }

    /// <summary>How long one pass should take. Prompts and other open waits count as nothing.</summary>
    public TimeSpan PassTime => _times.PassTime;

    /// <summary>How long it should be from the start of one pass to the start of the next.</summary>
    public TimeSpan Cycle => Durations.Max(PassTime, _options.RepeatInterval ?? PassTime);

    /// <inheritdoc cref="RowTimes.IsFixed"/>
    public bool IsFixed => _times.IsFixed;

    public static RunPlan For(
        ProtocolSheet sheet,
        IEnumerable<FluidDevice> devices,
        CancellationToken cancel = default
    ) => For(sheet, Workbench.Of(devices), null, cancel);

    public static RunPlan For(ProtocolSheet sheet, RigFile rig, CancellationToken cancel = default) =>
        For(sheet, Workbench.Of(rig), null, cancel);

    /// <summary>Checks the rows in the order in which a run with these options takes them.</summary>
    public static RunPlan For(
        ProtocolSheet sheet,
        Workbench bench,
        RunOptions? options,
        CancellationToken cancel = default
    ) => new(sheet, bench, options ?? new RunOptions(), cancel);

    /// <inheritdoc cref="LiveCheck.Mends"/>
    public bool Mends(FluidStatus status) => _live.Mends(status);

    private void Add(ProtocolRow row)
    {
        var (name, action, column, problem) = _actions.Read(row);
        var due = _times.Add(row, action);
        if (problem is not null)
        {
            _problems.Add(new ProtocolProblem(row, column, problem));
        }

        if (action is null)
        {
            return;
        }

        if (_seen.Add(action))
        {
            _targets.AddRange(action.Targets.Distinct().Except(_targets).ToList());
            CheckSignal(row, (action as SignalAction)?.Signal ?? (action as SignalWait)?.Signal);
        }

        var willRun = row.Index > _start.Index;
        for (var index = 0; index < action.Moves.Count; index++)
        {
            if (_live.Ask(row, action.Moves[index], willRun) is { } refusal)
            {
                _problems.Add(refusal);
            }
        }

        WarnOfNeighbour(row, action);
        Follow(row, action, due, willRun);
        if (Sheet.KeepsRows)
        {
            _steps.Add(
                new RunStep(name is null || name == row.Device ? row : row.For(name), action, due, _times.Section)
            );
        }
    }

    private void Follow(ProtocolRow row, RowAction action, TimeSpan due, bool willRun)
    {
        if (!willRun && _options.Resume is not null)
        {
            _plumbing.Assume(action);
        }
        else if (willRun && (Bench.Rigs.Count > 0 || action is DoseAction))
        {
            _plumbing.Take(row, action, due);
        }
    }

    /// <summary>After one whole pass, every pass finds the parts as the one before did. So two stand for all.</summary>
    private void CheckLaterPasses(int count, CancellationToken cancel)
    {
        if (count > 0)
        {
            _problems.AddRange(_live.AskOfNextPass(_steps));
        }

        // The last pass is followed by itself, since no pause comes after it.
        int[] weights = [Math.Min(count, 1), Math.Max(count - 2, 0), count > 1 ? 1 : 0];
        foreach (var times in weights.Where(times => times > 0))
        {
            cancel.ThrowIfCancellationRequested();
            _plumbing.NextPass(Cycle, times);
            _steps.ForEach(step => Follow(step.Row, step.Action, step.Due, willRun: true));
        }
    }

    /// <summary>A file that is not there yet may be there on the day of the run.</summary>
    private void CheckSignal(ProtocolRow row, Signal? signal)
    {
        try
        {
            if (signal is not null && Bench.IsConnected && _signals.Add(signal))
            {
                signal.Check();
            }
        }
        catch (FluidException error)
        {
            var isRehearsal = !_options.RealTime && Bench.Devices.All(device => device.Device!.Clock is VirtualClock);
            var severity = isRehearsal ? ProtocolSeverity.Warning : ProtocolSeverity.Error;
            _problems.Add(new ProtocolProblem(row, "Device", error.Reason, severity));
        }
    }

    private void WarnOfNeighbour(ProtocolRow row, RowAction action)
    {
        if (
            row.Neighbour is { } next
            && action is DeviceAction { Moves: [{ Target: var target }] }
            && target.Labels.Find(next) is { } named
            && named != target.Labels.Find(row.Value)
            && Numbers.Format(named) != row.Value
            && _actions.Read(new ProtocolRow(row.Row, "", row.Device, row.Action, $"{row.Value},{next}")).Action
                is not null
        )
        {
            _problems.Add(
                new ProtocolProblem(
                    row,
                    "Value",
                    $"{Require.Quote(next)} stands in the next cell, so it is not part of the value. "
                        + "To mean both, part them with a space.",
                    ProtocolSeverity.Warning
                )
            );
        }
    }
}
