using System.Text.RegularExpressions;

namespace Fluidics.Runs;

/// <summary>
/// A lane of rows for each device, planned against actual, and a lane of states for each of its parts.
/// </summary>
internal sealed class ReportTimeline(Html page, RunRecord record)
{
    // Past this many marks in a lane, those that fall in one slice of its width are drawn as one.
    private const int Slices = 500;
    private static readonly double[] TickSeconds =
    [
        0.001,
        0.002,
        0.005,
        0.01,
        0.02,
        0.05,
        0.1,
        0.2,
        0.5,
        1,
        2,
        5,
        10,
        15,
        30,
        60,
        120,
        300,
        600,
        900,
        1800,
        3600,
        7200,
        10800,
        21600,
        43200,
        86400,
    ];

    private readonly TimeSpan _end = record.Run.Stop?.At ?? record.Run.Duration;

    // The margin shows the last row and the states that it leaves.
    private readonly double _span = Math.Max(record.Run.Duration.TotalSeconds, 0.01) * 1.08;

    public void Add()
    {
        var tick = TickSeconds.FirstOrDefault(seconds => _span / seconds <= 10) is > 0 and var found
            ? found
            : Math.Ceiling(_span / 864_000) * 86400;
        page.Add(
            $"""
            <section><h2>Timeline</h2><p class="legend"><span><i class="plan"></i>Planned</span><span><i class="act good"></i>Started to confirmed</span>
            <span><i class="act late"></i>Late</span><span><i class="act bad"></i>Failed or in doubt</span><span><i class="state"></i>Active</span><span><i class="state idle"></i>Off or at rest</span></p>
            <div class="scroll"><div class="timeline" style="--tick:{tick
                / _span
                * 100:0.####}%"><div class="lane axis"><span></span><div class="track">
            """
        );
        for (var i = 0; i * tick < _span * 0.93; i++)
        {
            page.Add(
                $"""<span style="left:{i * tick / _span * 100:0.###}%">{Elapsed.Brief(Durations.Seconds(i * tick))}</span>"""
            );
        }

        page.Add($"</div></div>");
        var (rows, states) = (record.Rows.ToLookup(row => row.Device), record.States.ToLookup(change => change.Device));
        foreach (var name in record.Run.Devices.Select(device => device.Name).Union(rows.Select(group => group.Key)))
        {
            page.Add(
                $"""<div class="lane device"><span title="{name}"><b>{name}</b> {record.Run.Devices.Find(device => device.Name == name)?.Type}</span><div class="track">"""
            );
            AddRows([.. rows[name]]);
            EndLane();

            // A valve that was only ever confirmed off, as by Only, would be an empty lane.
            foreach (
                var part in states[name]
                    .GroupBy(change => change.State.Part)
                    .Where(part => part.Key.Length == 0 || part.Any(change => !change.State.IsIdle))
                    .OrderBy(part => SortKey(part.Key), StringComparer.Ordinal)
            )
            {
                page.Add(
                    $"""<div class="lane part"><span title="{part.Key}">{(part.Key.Length > 0 ? part.Key : "State")}</span><div class="track">"""
                );
                AddStates([.. part]);
                EndLane();
            }
        }

        page.Add($"</div></div></section>");
    }

    private static string SortKey(string part) =>
        Regex.Replace(part, "[0-9]+", number => number.Value.PadLeft(10, '0'));

    private void AddRows(List<ProtocolResult> rows)
    {
        var drawn = Thin(
            rows,
            row => row.Started,
            row => row.Confirmed ?? _end,
            row => row.Status == RowStatus.Confirmed ? row.Lateness.Ticks : long.MaxValue
        );
        for (var i = 0; i < drawn.Count; i++)
        {
            var (row, from, to, count) = drawn[i];
            var tip =
                $"{row}: {ReportTables.Verdict(row)}\nPlanned {Elapsed.Exact(row.Planned)}, started "
                + $"{Elapsed.Exact(row.Started)}{(row.Note.Length > 0 ? "\n" : "")}{row.Note}{Others(count)}";
            page.Add(
                $"""<i class="plan {(row.IsLate ? "late" : "")}" style="{Place(row.Planned, row.Started)}"></i><i class="act {ReportTables.Tone(row)}" style="{Place(from, to)}" title="{tip}"></i>"""
            );
            var next = i + 1 < drawn.Count ? drawn[i + 1].From : Durations.Seconds(_span);
            if (Percent(next - from) > 2.5)
            {
                page.Add(
                    $"""<span class="label" style="{Place(from, next)}" title="{tip}">{row.Action} {row.Value}</span>"""
                );
            }
        }
    }

    private void AddStates(List<StateChange> changes)
    {
        // Once a row goes wrong, nothing is known of its device.
        var end =
            record.Run.LastRow is { Status: not RowStatus.Confirmed } last && last.Device == changes[0].Device
                ? last.Started
            : record.Run.Outcome == RunOutcome.Completed ? Durations.Seconds(_span)
            : _end;
        var spans = changes
            .Select(
                (change, i) => (change.State, From: change.At, To: i + 1 < changes.Count ? changes[i + 1].Left : end)
            )
            .ToList();
        foreach (
            var (span, from, to, count) in Thin(
                spans,
                span => span.From,
                span => span.To,
                span => span.State.IsIdle ? 0 : 1
            )
        )
        {
            var until = span.To > _end ? "the end" : $"{Elapsed.Exact(span.To)} ({Elapsed.Brief(span.To - span.From)})";
            var tip = $"{span.State.State}, {Elapsed.Exact(span.From)} to {until}{Others(count)}";
            var text = Percent(to - from) > 2.5 ? span.State.State : "";
            page.Add(
                $"""<i class="state{(span.State.IsIdle ? " idle" : "")}{(count > 1 ? " many" : "")}" style="{Place(from, to)}" title="{tip}">{text}</i>"""
            );
        }
    }

    private void EndLane()
    {
        if (record.Run.Outcome != RunOutcome.Completed)
        {
            page.Add($"""<i class="halt" style="left:{Percent(_end):0.###}%"></i>""");
        }

        page.Add($"</div></div>");
    }

    private static string Others(int count) => count > 1 ? $"\nand {count - 1} more, too close to tell apart" : "";

    // Of the short items in one slice, the weightiest stands for all.
    private List<(T Item, TimeSpan From, TimeSpan To, int Count)> Thin<T>(
        List<T> items,
        Func<T, TimeSpan> from,
        Func<T, TimeSpan> to,
        Func<T, long> weight
    ) =>
        [
            .. items
                .Select(
                    (item, index) =>
                        (
                            Item: item,
                            Key: items.Count <= Slices || Percent(to(item) - from(item)) * Slices > 100
                                ? -1 - index
                                : (int)(Percent(from(item)) * Slices / 100)
                        )
                )
                .GroupBy(entry => entry.Key, entry => entry.Item)
                .Select(group =>
                    (group.OrderByDescending(weight).First(), from(group.First()), to(group.Last()), group.Count())
                ),
        ];

    private double Percent(TimeSpan time) => Math.Max(0, Math.Min(100, time.TotalSeconds / _span * 100));

    private string Place(TimeSpan from, TimeSpan to) =>
        FormattableString.Invariant($"left:{Percent(from):0.###}%;width:{Percent(to - from):0.###}%");
}
