using Fluidics.Rigs;

namespace Fluidics.Runs;

/// <summary>A device that rows may name.</summary>
/// <param name="Device">Null for one that is only described, as in a rig file.</param>
internal sealed record RunTarget(
    string Name,
    DeviceFamily Family,
    Labels Labels,
    bool IsReadOnly,
    FluidDevice? Device = null
)
{
    /// <summary>What the rig wants of a device that is only described.</summary>
    public WantedState? Wanted { get; init; }

    public static RunTarget Of(FluidDevice device) =>
        new(device.Name, device.Link.Family, device.Labels, device.ReadOnly, device);

    public static RunTarget Of(RigDevice device) =>
        new(device.Name, device.Family, device.Labels, device.Options.ReadOnly) { Wanted = device.Wanted };
}

/// <summary>A checked row.</summary>
/// <param name="Due">When it should be due, from the start of its pass, if every move takes its expected time.</param>
internal sealed record RunStep(ProtocolRow Row, RunTarget Target, Change Action, TimeSpan Due);

/// <summary>A protocol checked against its devices. Only queries are sent to make one.</summary>
internal sealed class RunPlan
{
    private readonly Dictionary<string, RunTarget> _known = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<(string Device, string Action, string Value), Change> _actions = [];
    private readonly List<ProtocolProblem> _problems = [];
    private readonly List<RunStep> _steps = [];
    private readonly List<RunTarget> _targets = [];
    private readonly HashSet<string> _used = [];
    private readonly LiveCheck _live;
    private readonly string? _rigPath;
    private ProtocolRow? _lastAbsolute;

    private RunPlan(
        ProtocolSheet sheet,
        IEnumerable<RunTarget> devices,
        string? rigPath,
        RunOptions? options,
        CancellationToken cancel
    )
    {
        (Sheet, _rigPath, _live) = (sheet, rigPath, new LiveCheck(options?.StartRow, cancel));
        foreach (var device in devices)
        {
            _known[device.Name] = device;
        }

        foreach (var row in sheet.Each)
        {
            cancel.ThrowIfCancellationRequested();
            Add(row);
        }

        if (options?.Repeat > 1)
        {
            _problems.AddRange(_live.AskOfNextPass(_steps));
        }

        Problems = [.. sheet.Problems.Concat(_problems).OrderBy(problem => problem.Row)];
        IsValid = Problems.All(problem => problem.Severity != ProtocolSeverity.Error);
    }

    public ProtocolSheet Sheet { get; }

    /// <summary>Empty for a sheet that does not keep its rows.</summary>
    public IReadOnlyList<RunStep> Steps => _steps;

    /// <summary>The devices that the rows use, in order of first use.</summary>
    public IReadOnlyList<RunTarget> Targets => _targets;

    public IReadOnlyList<ProtocolProblem> Problems { get; }

    public bool IsValid { get; }

    /// <summary>How long one pass should take.</summary>
    public TimeSpan PassTime { get; private set; }

    public static RunPlan For(
        ProtocolSheet sheet,
        IEnumerable<FluidDevice> devices,
        CancellationToken cancel = default
    ) => new(sheet, devices.Select(RunTarget.Of), null, null, cancel);

    /// <summary>Checks the rows in the order in which a run with these options takes them.</summary>
    public static RunPlan For(
        ProtocolSheet sheet,
        IEnumerable<FluidDevice> devices,
        RunOptions? options,
        CancellationToken cancel = default
    ) => new(sheet, devices.Select(RunTarget.Of), null, options, cancel);

    public static RunPlan For(ProtocolSheet sheet, RigFile rig, CancellationToken cancel = default) =>
        new(sheet, rig.Devices.Select(RunTarget.Of), rig.Path, null, cancel);

    /// <inheritdoc cref="LiveCheck.Mends"/>
    public bool Mends(FluidStatus status) => _live.Mends(status);

    private void Add(ProtocolRow row)
    {
        var due = Schedule(row);
        if (FindTarget(row) is not { } target || FindAction(row, target) is not { } action)
        {
            return;
        }

        if (
            row.Neighbour is { } next
            && target.Labels.Find(next) is { } named
            && named != target.Labels.Find(row.Value)
            && Numbers.Format(named) != row.Value
            && TryParse(target, row.Action, $"{row.Value},{next}", out _) is not null
        )
        {
            Report(
                row,
                "Value",
                $"{Require.Quote(next)} stands in the next cell, so it is not part of the value. "
                    + "To mean both, part them with a space.",
                ProtocolSeverity.Warning
            );
        }

        if (_live.Ask(row, target, action) is { } problem)
        {
            _problems.Add(problem);
        }

        if (_used.Add(target.Name))
        {
            _targets.Add(target);
        }

        if (Sheet.KeepsRows)
        {
            _steps.Add(new RunStep(row.Device == target.Name ? row : row.For(target.Name), target, action, due));
        }

        PassTime += action.ExpectedTime;
    }

    private TimeSpan Schedule(ProtocolRow row)
    {
        var due = row.IsAbsolute ? row.Time : PassTime + row.Time;
        if (row.IsAbsolute && row.Time < _lastAbsolute?.Time)
        {
            Report(
                row,
                "At",
                $"{row.At} is before the {_lastAbsolute!.At} of row {_lastAbsolute.Row}, "
                    + $"and rows run in order. Move the row, or write +{row.At} for a time after the row above."
            );
        }
        else if (PassTime - due > ProtocolResult.LateAfter)
        {
            Report(
                row,
                "At",
                $"The rows above should take until {Elapsed.Brief(PassTime)}, so this one will start "
                    + $"about {Elapsed.Brief(PassTime - due)} late. Give a later time, or leave At empty.",
                ProtocolSeverity.Warning
            );
        }
        else if (due > Durations.Longest)
        {
            Report(
                row,
                "At",
                $"The protocol would last longer than {Durations.Longest.Days} days. Check the units of its times."
            );
        }

        _lastAbsolute = row.IsAbsolute ? row : _lastAbsolute;
        PassTime = Durations.Min(Durations.Max(PassTime, due), Durations.Longest);
        return due;
    }

    private RunTarget? FindTarget(ProtocolRow row)
    {
        if (_known.TryGetValue(row.Device, out var target) && target.IsReadOnly)
        {
            Report(row, "Device", $"{target.Name} is read-only. Connect it without ReadOnly to change it.");
        }
        else if (target is null && row.Device.Length > 0)
        {
            var names = string.Join(", ", _known.Keys.Take(20));
            Report(
                row,
                "Device",
                $"No device {Require.Quote(row.Device)} is "
                    + (
                        _rigPath is not null ? $"in {_rigPath}. It has {names}."
                        : _known.Count > 0 ? $"connected. Connect it with that -Name, or use one of {names}."
                        : "connected, nor is any other. Run Connect-FluidDevice or Connect-FluidRig first."
                    )
            );
        }

        return target;
    }

    private Change? FindAction(ProtocolRow row, RunTarget target) =>
        !row.HasBadValue && _actions.TryGetValue((target.Name, row.Action, row.Value), out var known)
            ? known
            : ReadAction(row, target);

    private Change? ReadAction(ProtocolRow row, RunTarget target)
    {
        var isKnown = target.Family.Actions.Any(kind =>
            kind.Name.Equals(row.Action, StringComparison.OrdinalIgnoreCase)
        );
        if (row.Action.Length == 0 || (isKnown && row.HasBadValue))
        {
            return null;
        }

        var action = TryParse(target, row.Action, row.Value, out var problem);
        if (action is null)
        {
            Report(row, isKnown ? "Value" : "Action", problem);
        }

        return action;
    }

    private Change? TryParse(RunTarget target, string action, string value, out string problem)
    {
        problem = "";
        try
        {
            var key = (target.Name, action, value);
            return _actions.TryGetValue(key, out var parsed)
                ? parsed
                : _actions[key] = target.Family.ParseAction(action, value, target.Labels);
        }
        catch (FluidException error)
        {
            problem = error.Reason;
            return null;
        }
    }

    private void Report(
        ProtocolRow row,
        string column,
        string message,
        ProtocolSeverity severity = ProtocolSeverity.Error
    ) => _problems.Add(new ProtocolProblem(row.Row, column, row.Device, message, severity));
}
