using Fluidics.Files;
using Fluidics.Rigs;

namespace Fluidics.Runs;

/// <summary>
/// Finds in a journal where its last run ended. A run that resumed another carries on from that one's point.
/// </summary>
internal sealed class ResumeReader
{
    private readonly string[] _realDevices;
    private JournalFields _line = new([]);
    private DateTimeOffset _start;
    private ResumePoint? _point;

    // The point as it was before the run that is being read, in case that run turns out not to count.
    private ResumePoint? _before;
    private bool _counts;

    private ResumeReader(string[] realDevices) => _realDevices = realDevices;

    /// <summary>A run on simulators does not count for real devices, which have seen none of its steps.</summary>
    public static ResumePoint Read(string path, ProtocolSheet sheet, Workbench bench, CancellationToken cancel)
    {
        var real = bench.Devices.Where(device => !RigMatches.IsSimulated(device.Device!.Port));
        var reader = new ResumeReader([.. real.Select(device => device.Name)]);
        foreach (var entry in JournalFile.Format.Read(path))
        {
            cancel.ThrowIfCancellationRequested();
            reader.TryApply(entry);
        }

        var problem = reader._point switch
        {
            null => $"It holds no run{(real.Any() ? " on real devices" : "")}. Leave -Resume out to begin one.",
            { Fingerprint: "" } or { Step: 0 } =>
                "It does not say where its last run ended. Read it with Import-FluidJournal, and use -StartRow.",
            { Fingerprint: var known } when known != sheet.Fingerprint =>
                "Its last run was of another protocol, or of this one before a row was changed. "
                    + "Give the same rows, or go on with -StartStep.",
            _ => null,
        };
        return problem is null
            ? reader._point!
            : throw new FluidException(FluidError.InvalidFile, $"{path} cannot be resumed. {problem}");
    }

    private void TryApply(LogEntry entry)
    {
        // A line that only breaks off hides nothing, since no step is sent before its own line is whole.
        if (entry.IsOverwritten)
        {
            NoteDamage(entry);
        }

        try
        {
            _line = new JournalFields(entry.Fields ?? []);
            if (_line.Text("event") == "run")
            {
                BeginRun();
            }
            else if (_counts && _point is { } point)
            {
                var at = _line.Has("at") ? Date("at") : point.LastSeen;
                _point = Apply(_line.Text("event"), point with { LastSeen = at }, at);
            }
        }
        catch (Exception error) when (error is FormatException or OverflowException)
        {
            NoteDamage(entry);
        }
    }

    private void NoteDamage(LogEntry entry)
    {
        if (_counts && _point is { DamagedLine: null } point)
        {
            _point = point with { DamagedLine = entry.Number };
        }
    }

    private void BeginRun()
    {
        (_before, _start) = (_point, _line.Date("time"));
        _counts = !(_realDevices.Length > 0 && _line.Flag("rehearsal"));
        if (!_counts)
        {
            return;
        }

        var fresh = new ResumePoint(
            _line.Text("fingerprint"),
            _line.Optional("repeat") ?? 1,
            _line.Has("interval") ? _line.Time("interval") : null,
            _line.Has("steps") ? _line.Long("steps") : 0
        );
        _point =
            !_line.Flag("resumes") ? Placed(fresh with { LastSeen = _start }, "step")
            : _before?.Fingerprint == fresh.Fingerprint
                ? _before with
                {
                    Repeat = fresh.Repeat,
                    StepCount = fresh.StepCount,
                }
            : fresh;
    }

    private ResumePoint? Apply(string name, ResumePoint point, DateTimeOffset at)
    {
        switch (name)
        {
            case "device"
                when RigMatches.IsSimulated(_line.Text("port"))
                    && _realDevices.Contains(_line.Text("device"), StringComparer.OrdinalIgnoreCase):
                _counts = false;
                return _before;
            case "gap":
                return Fresh(point) with { Step = 0 };
            case "sending":
                var same = AtStep(point);
                return same with
                {
                    Due = at,
                    DamagedLine = null,
                    HasFailedMidway = false,
                    Status = _line.Flag("harmless") ? RowStatus.Interrupted : RowStatus.InDoubt,
                };
            case "holding":
                return AtStep(point) with { Until = _line.Has("until") ? Date("until") : null, PausedAt = null };
            case "suspended" when _line.Flag("paused"):
                return point with { PausedAt = at };
            case "borrowed":
                var loan = new Loan(_line.Text("device"), _line.Text("action"), _line.Text("value"));
                return point with { Loans = [loan, .. point.Loans] };
            case "feeding":
                return AtStep(point) with { Given = _line.Time("given"), IsFeeding = true, IsCut = false };
            case "flow" when _line.Flag("dose"):
                var given = point.Given + _line.Time("at") - _line.Time("from");
                return point with { Given = given, IsFeeding = false, IsCut = _line.Flag("cut") };
            case "stopping" when _line.Has("status"):
                return point with
                {
                    Status = Enum.TryParse<RowStatus>(_line.Text("status"), out var status) ? status : null,
                    HasFailedMidway =
                        status == RowStatus.Failed
                        && _line.Text("error") is nameof(FluidError.DeviceFault) or nameof(FluidError.VerifyFailed),
                };
            case "confirmed":
                return Placed(Fresh(point), "nextStep", at);
            case "rescheduled":
                // A Wait row has not been moved until the line with its new end has come.
                var moved = Placed(AtStep(point), "step");
                return moved.Until is null ? moved with { PausedAt = null } : moved;
            default:
                return point;
        }
    }

    private static ResumePoint Fresh(ResumePoint point) =>
        point with
        {
            Status = null,
            DamagedLine = null,
            HasFailedMidway = false,
            PausedAt = null,
            Until = null,
            Given = TimeSpan.Zero,
            IsFeeding = false,
            IsCut = false,
            Loans = [],
        };

    /// <summary>A resumed run takes up the step of the run before it, with all that is known of it.</summary>
    private ResumePoint AtStep(ResumePoint point) =>
        !_line.Has("step") || _line.Long("step") == point.Step
            ? point
            : Fresh(point) with
            {
                Step = _line.Long("step"),
            };

    private ResumePoint Placed(ResumePoint point, string step, DateTimeOffset? now = null) =>
        point with
        {
            Step = _line.Has(step) ? _line.Long(step) : 0,
            Due = _line.Has("due") ? Date("due") : now ?? _start,
            Origins = (
                _line.Has("origin") ? Date("origin") : _start,
                _line.Has("passStart") ? Date("passStart") : _start
            ),
        };

    private DateTimeOffset Date(string name) => _start + _line.Time(name);
}
