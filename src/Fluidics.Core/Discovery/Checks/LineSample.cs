using Fluidics.Lines;

namespace Fluidics.Discovery;

/// <summary>A run of status queries, and what it shows of the line.</summary>
internal sealed class LineSample(FluidDevice device)
{
    /// <summary>After this many failed rounds in a row the line is dead, and more would only take time.</summary>
    private const int MostFailuresInARow = 2;

    private readonly List<TimeSpan> _replyTimes = [];
    private long _strayBytes;

    public (CheckResult Result, string Detail) Take(int rounds, CancellationToken cancel)
    {
        var counts = device.Link.Statistics;
        var before = (counts.Requests, counts.Silences, counts.Garbled, counts.Reopenings);
        FluidException? failure = null;
        for (int round = 0, inARow = 0; round < rounds && inARow < MostFailuresInARow; round++)
        {
            var mark = device.Link.Trace.Total;
            try
            {
                device.GetSummary(cancel);
                inARow = 0;
            }
            catch (FluidException error) when (error.IsLineFault)
            {
                (failure, inARow) = (error, inARow + 1);
            }

            Read(device.Link.Trace.Last(device.Link.Trace.Total - mark));
        }

        var (requests, silences, garbled) = (
            counts.Requests - before.Requests,
            counts.Silences - before.Silences,
            counts.Garbled - before.Garbled
        );
        var reopenings = counts.Reopenings - before.Reopenings;
        var tally =
            $"{requests - silences - garbled} of {requests} requests answered: "
            + $"{silences} unanswered, {garbled} garbled, {_strayBytes} stray bytes"
            + (reopenings > 0 ? $", {reopenings} reconnections" : "");

        // One byte with each reply is no fault: an RS-485 driver that turns around makes one.
        return failure is not null ? (CheckResult.Fail, $"{tally}. {failure.Error}: {failure.Reason}")
            : silences + garbled + reopenings > 0 || _strayBytes > requests
                ? (
                    CheckResult.Warning,
                    $"{tally}. Check the wiring, the termination and the ground, and that each address is used once."
                )
            : (CheckResult.Pass, tally);
    }

    public (CheckResult Result, string Detail) ReplyTime()
    {
        if (_replyTimes.Count == 0)
        {
            return (CheckResult.Fail, "No reply came");
        }

        _replyTimes.Sort();
        var (median, longest, timeout) = (
            _replyTimes[_replyTimes.Count / 2],
            _replyTimes[^1],
            device.Link.Settings.Timeout
        );
        var times =
            $"median {Milliseconds(median)}, shortest {Milliseconds(_replyTimes[0])}, longest {Milliseconds(longest)}";
        return longest > timeout.Times(0.8)
            ? (
                CheckResult.Warning,
                $"{times}, which is close to the timeout of {Durations.Format(timeout)}. "
                    + "Connect with a longer -Timeout."
            )
            : (CheckResult.Pass, times);
    }

    private static string Milliseconds(TimeSpan time) => Numbers.Format(time.TotalMilliseconds, "0.0") + " ms";

    private void Read(IReadOnlyList<TraceEntry> entries)
    {
        DateTime? sent = null;
        foreach (var entry in entries)
        {
            _strayBytes += entry.Direction == TraceDirection.Discarded ? entry.Bytes.Count : 0;
            if (entry.Direction == TraceDirection.Received && sent is { } start)
            {
                _replyTimes.Add(entry.Time - start);
            }

            sent = entry.Direction switch
            {
                TraceDirection.Sent => entry.Time,
                TraceDirection.Discarded => sent,
                _ => null,
            };
        }
    }
}
