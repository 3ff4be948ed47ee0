namespace Fluidics.Runs;

/// <summary>Which row comes next and when it is due. It reads no clock: every time counts from the start of the run.</summary>
internal sealed class RunSchedule
{
    public const int MaxRepeat = 1_000_000;

    private readonly RunPlan _plan;
    private readonly int _passes;
    private readonly int _first;

    // The fixed length of a pass. Null where each begins when the last has ended.
    private readonly TimeSpan? _cycle;
    private TimeSpan _passStart;
    private int _index;

    public RunSchedule(RunPlan plan, RunOptions options)
    {
        (_plan, _passes) = (plan, Require.Range(options.Repeat, 1, MaxRepeat, "Repeat"));
        _index = _first = options.StartRow is { } row ? IndexOf(row) : 0;
        var last = plan.Steps[plan.Steps.Count - 1];
        _cycle = options.RepeatInterval ?? (last.Row.IsAbsolute && last.Due > TimeSpan.Zero && last.Due == plan.PassTime ? last.Due : null);
        if (_cycle < plan.PassTime)
        {
            throw Require.Invalid($"RepeatInterval {Durations.Format(_cycle.Value)} is shorter than one pass, which should take {Elapsed.Brief(plan.PassTime)}. Give a longer one.");
        }

        if (Cycle.TotalDays * _passes > Durations.Longest.TotalDays)
        {
            throw Require.Invalid($"{_passes} passes would last longer than {Durations.Longest.Days} days. Give a smaller Repeat.");
        }

        // The row that the user picks is due at once, and later rows keep their distance from it.
        _passStart = options.StartRow is null ? TimeSpan.Zero : -Step.Due;
        Due = _passStart + Step.Due;
        ExpectedTime = Due + TimeAfterDue;
        RowCount = ((long)plan.Steps.Count * _passes) - _first;
    }

    public int Pass { get; private set; } = 1;

    public bool IsOver => Pass > _passes;

    public RunStep Step => _plan.Steps[_index];

    public TimeSpan Due { get; private set; }

    /// <summary>How long the run should go on once <see cref="Step"/> is due.</summary>
    public TimeSpan TimeAfterDue => _plan.PassTime - Step.Due + TimeSpan.FromTicks(Cycle.Ticks * (_passes - Pass));

    public TimeSpan ExpectedTime { get; }

    /// <summary>How many rows the whole run has.</summary>
    public long RowCount { get; }

    /// <summary>Each step that the run takes, once.</summary>
    public IEnumerable<RunStep> Steps => _plan.Steps.Skip(_passes > 1 ? 0 : _first);

    private TimeSpan Cycle => _cycle ?? _plan.PassTime;

    public void Advance(TimeSpan confirmed)
    {
        var above = confirmed;
        if (++_index == _plan.Steps.Count)
        {
            (_index, Pass) = (0, Pass + 1);
            above = _passStart = _passStart + _cycle ?? confirmed;
        }

        Due = (Step.Row.IsAbsolute ? _passStart : above) + Step.Row.Time;
    }

    private int IndexOf(int row)
    {
        var rows = _plan.Steps.Select(step => step.Row.Row).ToList();
        return rows.IndexOf(row) is var index and >= 0
            ? index
            : throw Require.Invalid($"StartRow {row} is not a row of the protocol that has an action. Those run from {rows.Min()} to {rows.Max()}, numbered as Import-FluidProtocol shows them.");
    }
}
