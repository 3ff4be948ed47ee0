using System.Diagnostics.CodeAnalysis;
using Fluidics.Runs;

namespace Fluidics.Soak.Endings;

/// <summary>One run of a random protocol, whose journal may be slow, stall or fail.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The run disposes its journal.")]
internal sealed class RunActor
{
    private readonly Job _job;
    private readonly Timeline _timeline;
    private readonly Judge _judge;
    private readonly TroubledLog _log;
    private readonly TaskCompletionSource _ended = new();
    private readonly Dictionary<Unit, Judge.Stop> _stops = [];
    private int _beganAt;
    private volatile bool _hasLogFailed;

    public RunActor(string name, IReadOnlyList<Unit> units, Random chance, Timeline timeline, Judge judge)
    {
        var rows = Enumerable.Range(0, chance.Next(3, 10)).Select(_ => units[chance.Next(units.Count)]).ToList();
        var lines = rows.ConvertAll(unit => Row(unit, chance));
        timeline.Note($"{name} is {string.Join(" | ", lines)}");
        (_job, _timeline, _judge) = (new Job(name, [.. rows.Distinct()]), timeline, judge);

        Action[] troubles = [() => { }, () => Thread.Sleep(5), Stall, Fail];
        _log = new TroubledLog(chance.Next(1, 10), troubles[Math.Max(0, chance.Next(-2, troubles.Length))]);

        var sheet = ProtocolSheet.Parse($"At,Device,Action,Value\n{string.Join("\n", lines)}", "soak.csv");
        var options = new RunOptions
        {
            RealTime = true,
            JournalPath = _log.Path,
            OpenJournal = _ => _log,
        };
        Run = new ProtocolRun(RunPlan.For(sheet, _job.Units.Select(unit => unit.Device)), options);
        Run.Happened += Hear;
    }

    public ProtocolRun Run { get; }

    public bool HasEndedEarly => _stops.Count > 0;

    public bool HasLogTrouble { get; private set; }

    public void Execute(CancellationToken cancel)
    {
        Job.Current = _job;
        try
        {
            Run.Execute(cancel);
            if (_hasLogFailed && !cancel.IsCancellationRequested)
            {
                _judge.Find(Breach.Unrecorded, $"{_job.Name} completed, though its journal failed");
            }
        }
        catch (Exception error) when (error is FluidException or OperationCanceledException)
        {
            _timeline.Note($"{_job.Name} threw: {error.Message}");

            // After a cancellation, the cmdlet shows the run's notice in place of an error.
            var told = error is FluidException ? error.Message : Run.Ending.Notice ?? "";
            foreach (
                var unit in _job.Units.Where(unit => told.Contains($"{unit.Name} could NOT", StringComparison.Ordinal))
            )
            {
                _judge.Report(unit, told);
            }
        }
        finally
        {
            Job.Current = null;
            _ended.TrySetResult();
        }
    }

    private static string Row(Unit unit, Random chance)
    {
        var words = unit.Actions[chance.Next(unit.Actions.Length)].Split(' ', 2);
        return $"+{chance.Next(2) * chance.Next(6)}ms,{unit.Name},{words[0]},{words.ElementAtOrDefault(1)}";
    }

    /// <summary>The disk stands still until the run has ended, so an ending that waits for it is a hang.</summary>
    private void Stall()
    {
        HasLogTrouble = true;
        _timeline.Note($"the journal of {_job.Name} stalls");
        if (!_ended.Task.Wait(10))
        {
            Workers.Run(() => Run.RequestStop("The operator has lost patience."));
            _ended.Task.Wait();
        }
    }

    private void Fail()
    {
        // A failure in the last moment of a run may come too late for the run to know of it.
        (HasLogTrouble, _hasLogFailed) = (true, !_ended.Task.IsCompleted);
        _timeline.Note($"the journal of {_job.Name} fails");
        throw new IOException("No space left on device");
    }

    private void Hear(RunEvent news)
    {
        switch (news)
        {
            case RunBegan:
                _beganAt = _timeline.Note($"{_job.Name} begins");
                break;
            case RowConfirmed { Step.Action.IsClosing: false, Row.Row: var row } when !IsOnRecord(row):
                _judge.Find(Breach.Unrecorded, $"row {row} of {_job.Name} went out before its record");
                break;
            case RunStopping stopping:
                _timeline.Note($"{_job.Name} is stopping: {stopping.Message}");
                ExpectStops();
                break;
            case DeviceStopped { Problem: null } stopped:
                _judge.Confirm(_stops.Single(stop => stop.Key.Device == stopped.Device).Value, hasWaited: true);
                break;
            case RunEnded:
                _ended.TrySetResult();
                break;
        }
    }

    private bool IsOnRecord(int row) =>
        _log
            .Text.Split('\n')
            .Any(line =>
                line.Contains("\"sending\"", StringComparison.Ordinal)
                && line.Contains($"\"row\":{row},", StringComparison.Ordinal)
            );

    // Another thread may have begun the stops some time ago, but not before the run's last write.
    private void ExpectStops()
    {
        var writes = Array.FindAll(_timeline.Frames, frame => frame.Job == _job && frame.IsWrite);
        foreach (var unit in _job.Units)
        {
            var since = writes.LastOrDefault(frame => frame.Unit == unit)?.At ?? _beganAt;
            _stops[unit] = _judge.Expect(unit, since, _job);
        }
    }
}
