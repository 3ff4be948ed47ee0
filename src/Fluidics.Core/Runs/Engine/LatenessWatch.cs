namespace Fluidics.Runs;

/// <summary>
/// Tells of rows that start late and of flows that last too long, and ends a run that is past its limit.
/// </summary>
internal sealed class LatenessWatch(ProtocolRun run)
{
    private static readonly TimeSpan Notable = TimeSpan.FromSeconds(1);

    // How far behind the run was when each part began to flow.
    private readonly Dictionary<(string Device, string Part), TimeSpan> _flowing = [];
    private TimeSpan _told;

    public void ThrowIfTooLate(ProtocolResult row)
    {
        if (row.Lateness > run.Options.MaxLateness)
        {
            var message = $"{row} is {Elapsed.Brief(row.Lateness)} late";
            run.Tell(new RunWarned($"{message}.", WarningKind.Late, row, row.Lateness));
            throw TooLate(message);
        }
    }

    /// <param name="behindAtStart">How far behind its plan the run was when the row was sent.</param>
    public void Confirmed(ProtocolResult row, RunStep step, TimeSpan behindAtStart, TimeSpan behindAtEnd)
    {
        // The rows that catch up after a delay tell nothing new.
        if (row.Lateness > _told + Notable)
        {
            var message =
                $"{row} started {Elapsed.Brief(row.Lateness)} late. "
                + "The rows below keep their distance from it, and catch up slowly.";
            run.Tell(new RunWarned(message, WarningKind.Late, row, _told = row.Lateness));
        }

        _told = row.Lateness <= Notable ? TimeSpan.Zero : Durations.Min(_told, row.Lateness);

        var overruns = new List<(string Part, TimeSpan By)>();
        foreach (var (device, part) in step.Action.Results)
        {
            var key = (device.Name, part.Part);
            var isOpen = _flowing.TryGetValue(key, out var behindThen);
            if (part.IsFlowing && !isOpen)
            {
                _flowing[key] = behindAtStart;
            }
            else if (!part.IsFlowing && _flowing.Remove(key))
            {
                overruns.Add(($"{device.Name} {part.Part}".TrimEnd(), behindAtEnd - behindThen));
            }
        }

        overruns.ForEach(overrun => Judge(row, overrun.Part, overrun.By));
    }

    /// <summary>Tells of something that has flowed longer than planned, until this row.</summary>
    public void Judge(ProtocolResult row, string what, TimeSpan excess)
    {
        if (excess <= Notable && !(excess > run.Options.MaxLateness))
        {
            return;
        }

        var message = $"{what} flowed {Elapsed.Brief(excess)} longer than planned, " + $"until row {row.Row}";
        run.Tell(new RunWarned($"{message}.", WarningKind.Overrun, row, excess));
        if (excess > run.Options.MaxLateness)
        {
            throw TooLate(message);
        }
    }

    /// <param name="excess">How much longer than asked a change of the row has let something flow.</param>
    public void ThrowIfOverran(ProtocolResult row, TimeSpan excess)
    {
        if (excess > run.Options.MaxLateness)
        {
            throw TooLate($"{row} lasted up to {Elapsed.Brief(excess)} longer than planned");
        }
    }

    private FluidException TooLate(string what) =>
        new(
            FluidError.RunLate,
            $"{what}, "
                + $"which is more than the MaxLateness of {Durations.Format(run.Options.MaxLateness!.Value)}. "
                + "Look for a slow row, a slow disk, or a computer that slept."
        );
}
