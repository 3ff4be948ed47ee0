using Fluidics.Simulation;

namespace Fluidics.Soak;

/// <summary>
/// One line of devices under random operations. It judges each against the true state of the simulator.
/// </summary>
internal abstract class Station : IDisposable
{
    private const int OperationsPerSpell = 200;
    private const int MostRequests = 5000;
    private static readonly TimeSpan LongestOperation = TimeSpan.FromMinutes(5);

    private readonly List<(byte[] Request, SimulatorFault Fault)> _struck = [];
    private Action? _look;
    private int _requests;
    private long _flipsBefore;
    private DateTime _began;

    // Set by an error or by a fault that lasts, until an operator has mended the station.
    private bool _isUpset;

    // A stall may wait for a later move. Each explains one error in each unit.
    private int _waitingStalls;

    protected Station(Line line)
    {
        Line = line;
        line.Observer = Observe;
    }

    public Line Line { get; }

    public Tally Tally { get; } = new();

    protected Random Chance => Line.Chance;

    /// <summary>Whether the operation under way has met a power cut.</summary>
    protected bool LostPower => Struck(SimulatorFault.PowerCut) > 0;

    /// <summary>Whether every unit is fit for any operation.</summary>
    protected virtual bool IsWell => true;

    private long HiddenFlips => Line.HiddenFlips - _flipsBefore;

    public void Step()
    {
        if (Tally.Operations % OperationsPerSpell == 0)
        {
            Line.BeginSpell();
        }

        // Half of the time the next operation meets the trouble as it is.
        if (_isUpset && Chance.Next(2) == 0)
        {
            _isUpset = false;
            Pass(TimeSpan.FromSeconds(3));
            Mend();
        }

        Pass(TimeSpan.FromMilliseconds(Chance.Next(2) * Chance.Next(100)));
        _isUpset |= !IsWell;
        Operate();
    }

    public void Dispose() => Line.Dispose();

    /// <summary>Makes exactly one call of <see cref="Read"/> or <see cref="Make"/>.</summary>
    protected abstract void Operate();

    /// <summary>What an operator does by hand after trouble.</summary>
    protected virtual void Mend() { }

    /// <summary>Whether a request has no reply, so that its loss shows only in the state of the device.</summary>
    protected virtual bool IsUnanswerable(byte[] request) => false;

    protected void Pass(TimeSpan time) => Line.Simulator.Advance(time);

    protected int Struck(SimulatorFault fault, Func<byte[], bool>? request = null) =>
        _struck.Count(strike => strike.Fault == fault && request?.Invoke(strike.Request) != false);

    /// <summary>
    /// Each value that is read must have been true when one of the operation's requests was answered.
    /// </summary>
    protected void Read(string name, Func<object?[]> read, Func<object?[]> truth)
    {
        var moments = new List<object?[]>();
        object?[] values = [];
        var error = Attempt(() => values = read(), () => moments.Add(truth()));
        var wrong = values.Where((value, i) => !moments.Exists(moment => Equals(moment[i], value))).Count();
        var verdict =
            error is not null ? Judge(error)
            : wrong == 0 ? Verdict.Right
            : wrong <= HiddenFlips ? Verdict.UnseenFlip
            : Verdict.WrongValue;
        Record(name, verdict, () =>
            error?.Message
            ?? $"read [{string.Join("; ", values)}], truly [{string.Join("; ", moments.LastOrDefault() ?? [])}]"
        );
    }

    protected void Make(Change change)
    {
        var (before, isHarmless) = (change.Runs(), true);
        var error = Attempt(change.Run, () => isHarmless &= change.IsHarmless());
        var outcome =
            error is not null ? Judge(error)
            : change.IsDone() ? Verdict.Right
            : HiddenFlips > 0 ? Verdict.UnseenFlip
            : Verdict.WrongValue;
        Pass(change.Aftermath);
        var runs = change.Runs() - before;

        // No flipped bit excuses a second run or a stray change.
        var verdict =
            runs > 1 ? Verdict.RanTwice
            : isHarmless && change.IsHarmless() && change.IsSafeAfterwards() ? outcome
            : Verdict.StrayChange;
        _isUpset |= verdict != Verdict.Right;
        Record(change.Name, verdict >= Verdict.WrongValue ? change.Unseen(verdict) ?? verdict : verdict, () =>
            $"{runs} runs, {error?.Message ?? "reported as done"}"
        );
    }

    private Exception? Attempt(Action work, Action look)
    {
        _struck.Clear();
        (_look, _requests, _flipsBefore, _began) = (look, 0, Line.HiddenFlips, Line.Simulator.Wire.Clock.UtcNow);
        try
        {
            work();
            ThrowIfEndless();
            return null;
        }
        catch (Exception error)
        {
            return error;
        }
        finally
        {
            _look = null;
        }
    }

    private void Observe(byte[] request, SimulatorFault? fault)
    {
        _isUpset |= fault is SimulatorFault.PowerCut or SimulatorFault.Unplug;
        if (fault == SimulatorFault.Stall)
        {
            _waitingStalls = Math.Min(_waitingStalls, Line.Simulator.Devices.Count) + Line.Simulator.Devices.Count;
        }

        if (_look is null)
        {
            return;
        }

        if (fault is { } kind)
        {
            _struck.Add((request, kind));
        }

        _requests++;
        _look();
        ThrowIfEndless();
    }

    private void ThrowIfEndless()
    {
        if (_requests > MostRequests || Line.Simulator.Wire.Clock.UtcNow - _began > LongestOperation)
        {
            throw new TimeoutException(
                $"still at work after {_requests} requests and {Line.Simulator.Wire.Clock.UtcNow - _began}"
            );
        }
    }

    /// <summary>
    /// A fault of the line explains only an error of the line. An error that blames the device needs trouble in the
    /// device.
    /// </summary>
    private Verdict Judge(Exception error)
    {
        var wasUpset = _isUpset;
        _isUpset = true;
        if (error is not FluidException failure)
        {
            return error is TimeoutException ? Verdict.Hang : Verdict.FalseError;
        }

        if (failure.IsLineFault)
        {
            return wasUpset || _struck.Count > 0 ? Verdict.ClearError : Verdict.FalseError;
        }

        var isExplained =
            failure.Error
                is FluidError.DeviceRefused
                    or FluidError.DeviceFault
                    or FluidError.VerifyFailed
                    or FluidError.MoveTimeout
            && (
                wasUpset
                || (failure.Error == FluidError.VerifyFailed && Struck(SimulatorFault.LostRequest, IsUnanswerable) > 0)
                || (HiddenFlips == 0 && TakeStall())
            );
        return isExplained ? Verdict.ClearError
            : HiddenFlips > 0 ? Verdict.UnseenFlip
            : Verdict.FalseError;
    }

    private bool TakeStall() => _waitingStalls > 0 && _waitingStalls-- > 0;

    private void Record(string name, Verdict verdict, Func<string> what) =>
        Tally.Add(name, verdict, () =>
            string.Join(
                Environment.NewLine + "    ",
                [
                    $"operation {Tally.Operations}: {what()}",
                    $"faults: {string.Join(", ", _struck.Select(strike => strike.Fault))}",
                    .. Line.Trace(_began),
                ]
            )
        );
}
