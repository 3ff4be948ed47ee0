namespace Fluidics.Runs;

/// <summary>
/// Where a run stands: its next step, when that may start, and what the times of its rows count from.
/// </summary>
internal readonly record struct RunPlace(long Step, TimeSpan Due, TimeSpan Origin, TimeSpan PassStart);

/// <summary>
/// Which row comes next and when it is due. It reads no clock: every time counts from the start of the run.
/// </summary>
internal sealed class RunSchedule
{
    private const double LargestCut = 0.05;

    /// <summary>A row that takes no more than this beyond its expected time has not made the run late.</summary>
    private static readonly TimeSpan UsualOverrun = TimeSpan.FromMilliseconds(500);

    private readonly RunPlan _plan;
    private readonly int _passes;
    private readonly int _first;

    // The fixed length of a pass. Null where each begins when the last has ended.
    private readonly TimeSpan? _cycle;
    private TimeSpan _passStart;

    // When the present section began, or else the pass.
    private TimeSpan _origin;

    // The lateness that has moved Due itself, through rows that count from the row above.
    private TimeSpan _carried;

    // The lateness of earlier passes, where each begins when the last has ended.
    private TimeSpan _slipped;
    private int _nextClosing;
    private int _index;

    public RunSchedule(RunPlan plan, RunOptions options)
    {
        var start = RunStart.Of(plan.Sheet, options);
        (_plan, _passes, Pass) = (plan, options.Repeat, start.Pass);
        _index = _first = start.Index;
        var last = plan.Steps[plan.Steps.Count - 1];
        _cycle = options.RepeatInterval
            ?? (
                plan.IsFixed && last.Row.IsAbsolute && last.Due > TimeSpan.Zero && last.Due == plan.PassTime
                    ? last.Due
                    : null
            );
        if (_cycle < plan.PassTime)
        {
            throw Require.Invalid(
                $"RepeatInterval {Durations.Format(_cycle.Value)} is shorter than one pass, "
                    + $"which should take {Elapsed.Brief(plan.PassTime)}. Give a longer one."
            );
        }

        if (Cycle.TotalDays * _passes > Durations.Longest.TotalDays)
        {
            throw Require.Invalid(
                $"{_passes} passes would last longer than {Durations.Longest.Days} days. Give a smaller Repeat."
            );
        }

        // The row that the user picks is due at once, and later rows keep their distance from it.
        _passStart = start.IsChosen ? -Step.Due : TimeSpan.Zero;
        _origin = _passStart + (_index == 0 ? TimeSpan.Zero : plan.Steps[_index - 1].Section.Origin);
        NotBefore = Due = _passStart + Step.Due;
        ExpectedTime = Due + TimeAfterDue;
        RowCount = StepCount - Number + 1;
    }

    public int Pass { get; private set; }

    /// <summary>The place of <see cref="Step"/> in the whole run, from 1.</summary>
    public long Number => ((long)(Pass - 1) * _plan.Steps.Count) + _index + 1;

    /// <summary>How many steps all passes have, those above the first of this run included.</summary>
    public long StepCount => (long)_plan.Steps.Count * _passes;

    public RunPlace Place => new(Number, NotBefore, _origin, _passStart);

    public bool IsOver => Pass > _passes;

    public RunStep Step => _plan.Steps[_index];

    /// <summary>When the step is planned.</summary>
    public TimeSpan Due { get; private set; }

    /// <summary>When the step may start: when it is planned, or later in a run that is catching up.</summary>
    public TimeSpan NotBefore { get; private set; }

    /// <summary>How long after the step the next one that closes something should come. Null if none does.</summary>
    public TimeSpan? TimeToClosing
    {
        get
        {
            _nextClosing = Math.Max(_nextClosing, _index);
            while (_nextClosing < _plan.Steps.Count && !_plan.Steps[_nextClosing].Action.IsClosing)
            {
                _nextClosing++;
            }

            return _nextClosing < _plan.Steps.Count ? _plan.Steps[_nextClosing].Due - Step.Due
                : Pass < _passes ? Cycle - Step.Due
                : null;
        }
    }

    /// <summary>The steps of the first pass that this run leaves out.</summary>
    public IEnumerable<RunStep> SkippedSteps => _plan.Steps.Take(_first);

    /// <summary>How long the run should go on once <see cref="Step"/> is due.</summary>
    public TimeSpan TimeAfterDue => _plan.PassTime - Step.Due + TimeSpan.FromTicks(Cycle.Ticks * (_passes - Pass));

    public TimeSpan ExpectedTime { get; }

    /// <summary>How many rows the whole run has.</summary>
    public long RowCount { get; }

    /// <summary>Each step that the run takes, once.</summary>
    public IEnumerable<RunStep> Steps => _plan.Steps.Skip(_passes > Pass ? 0 : _first);

    private TimeSpan Cycle => _cycle ?? _plan.PassTime;

    /// <summary>The most that a late run may cut from a gap between two rows.</summary>
    public static TimeSpan Slack(TimeSpan gap) => Durations.Max(gap.Times(LargestCut), ProtocolResult.LateAfter);

    /// <summary>Moves on from a step that has been confirmed.</summary>
    /// <param name="done">When its driver had read all that it wanted after the confirmation.</param>
    /// <returns>How far behind its plan the whole run was as that step began, and as it ended.</returns>
    public (TimeSpan AtStart, TimeSpan AtEnd) Advance(TimeSpan sent, TimeSpan confirmed, TimeSpan done)
    {
        var (overrun, wasSection) = (confirmed - sent - Step.Action.ExpectedTime, Step.Action is SectionAction);
        var atStart = _carried + (sent - Due);
        var atEnd = Step.Action.IsTimeKnown && overrun > UsualOverrun ? atStart + overrun : atStart;
        var behind = (_slipped + atStart, _slipped + atEnd);

        if (wasSection)
        {
            // The rows of a section keep their times from its beginning, however late that was.
            _origin = sent - NotBefore > ProtocolResult.LateAfter ? sent : NotBefore;
            (_slipped, _carried, atStart, atEnd) = (_slipped + atEnd, TimeSpan.Zero, TimeSpan.Zero, TimeSpan.Zero);
        }

        var isNewPass = ++_index == _plan.Steps.Count;
        if (isNewPass)
        {
            (_index, _nextClosing, Pass) = (0, 0, Pass + 1);
            _origin = _passStart = _passStart + _cycle ?? confirmed;
        }

        // A step with no time is not late for that reading, which still counts toward how long things have flowed.
        var reading = Step.Row.Time == TimeSpan.Zero ? done - confirmed : TimeSpan.Zero;
        if (isNewPass && _cycle is null)
        {
            (_slipped, _carried) = (_slipped + atEnd, reading);
            NotBefore = Due = confirmed + reading + Step.Row.Time;
        }
        else if (isNewPass || Step.Row.IsAbsolute)
        {
            // The step keeps nearly all of the distance that it would have had from the one above in a punctual run.
            (Due, _carried) = (_origin + Step.Row.Time, TimeSpan.Zero);
            NotBefore = Due + Durations.Max(TimeSpan.Zero, atStart - Slack(Due - (sent - atStart)));
        }
        else
        {
            _carried = atEnd + reading;
            NotBefore = Due = confirmed + reading + Step.Row.Time;
        }

        return behind;
    }

    /// <summary>Moves the step and all after it, as a suspension or a skipped wait does.</summary>
    public void Delay(TimeSpan time) =>
        (Due, NotBefore, _origin, _passStart) = (Due + time, NotBefore + time, _origin + time, _passStart + time);

    /// <summary>Takes the times from an earlier run that this one resumes.</summary>
    public void TakeUp(TimeSpan due, TimeSpan origin, TimeSpan passStart) =>
        (Due, NotBefore, _origin, _passStart) = (due, due, origin, passStart);
}
