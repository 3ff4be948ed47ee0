using System.Text.RegularExpressions;

namespace Fluidics.Runs;

/// <summary>
/// Lanes for the rows that hold a run. A lane of rows for each device, planned against actual, and a lane of states for
/// each of its parts.
/// </summary>
internal sealed class RowLanes(Html page, RunChain chain, TimeScale scale)
{
    /// <summary>The actions whose Device may be a route or a signal, or empty.</summary>
    private static readonly string[] MethodActions = ["Dose", "Select", "Signal", "WaitFor"];

    public static (string Style, string Meaning)[] Legend { get; } =
    [
        ("plan", "Planned"),
        ("act good", "Started to confirmed"),
        ("act late", "Late or cut short"),
        ("act bad", "Failed or in doubt"),
        ("state", "Active"),
        ("state idle", "Off or at rest"),
    ];

    public void AddHolds()
    {
        foreach (var lane in chain.Rows.GroupBy(HoldLane).Where(lane => lane.Key is not null))
        {
            page.Add($"""<div class="lane hold"><span>{lane.Key}</span><div class="track">""");
            foreach (var mark in Thin([.. lane]))
            {
                var (row, place) = (mark.Item, scale.Place(mark.From, mark.To));
                var tone = row.IsConfirmed ? "" : " " + ReportText.Tone(row.Result);
                page.Add($"""<i class="wait{tone}" style="{place}" title="{ReportText.Tip(row)}{mark.Others}">""");
                AddLabel(mark.From, mark.To, Elapsed.Brief(row.End - row.Started));
                page.Add($"</i>");
            }

            page.Add($"</div></div>");
        }
    }

    public void AddDevices()
    {
        var comparer = StringComparer.OrdinalIgnoreCase;
        var devices = chain.Devices.ToList();
        var rows = chain.Rows.ToLookup(row => row.Result.Device, comparer);
        var states = chain.Links.SelectMany(StatesOf).ToLookup(state => state.Device, comparer);

        // The line that names a device may have been damaged.
        var moved = rows.Where(same => same.Key.Length > 0 && !same.All(row => MethodActions.Any(row.Is)));
        foreach (var name in devices.Select(device => device.Name).Union(moved.Select(same => same.Key), comparer))
        {
            var type = devices.Find(device => device.Name == name)?.Type;
            var style = rows.Contains(name) ? "lane device" : "lane device bare";
            page.Add($"""<div class="{style}"><span title="{name}"><b>{name}</b> {type}</span><div class="track">""");
            AddRows([.. rows[name]]);
            page.Add($"</div></div>");

            // A valve that was only ever confirmed off, as by Only, would be an empty lane.
            var parts = states[name]
                .GroupBy(span => span.State.Part)
                .Where(part => part.Key.Length == 0 || part.Any(span => !span.State.IsIdle))
                .OrderBy(part => SortKey(part.Key), StringComparer.Ordinal);
            foreach (var part in parts)
            {
                var label = part.Key.Length > 0 ? part.Key : "State";
                page.Add($"""<div class="lane part"><span title="{part.Key}">{label}</span><div class="track">""");
                AddStates([.. part]);
                page.Add($"</div></div>");
            }
        }
    }

    private static string? HoldLane(ChainRow row) =>
        row.Is("WaitFor") ? $"Waits for {row.Result.Device}"
        : row.Result.Device.Length > 0 ? null
        : row.Is("Wait") ? "Waits"
        : row.Is("Prompt") ? "Prompts"
        : row.Is("Script") ? "Scripts"
        : null;

    private static string SortKey(string part) =>
        Regex.Replace(part, "[0-9]+", number => number.Value.PadLeft(10, '0'));

    private IEnumerable<StateSpan> StatesOf(ChainLink link)
    {
        foreach (var part in link.Record.States.GroupBy(change => (change.Device, change.State.Part)))
        {
            // Once a row goes wrong, nothing is known of its device.
            var end =
                link.Run.LastRow is { Status: RowStatus.Failed or RowStatus.InDoubt } last
                && last.Device == part.Key.Device
                    ? link.Offset + last.Started
                : link.Run.Outcome == RunOutcome.Completed ? scale.Span
                : link.Halt;
            var changes = part.ToList();
            for (var i = 0; i < changes.Count; i++)
            {
                var from = link.Offset + changes[i].At;
                var to = i + 1 < changes.Count ? link.Offset + changes[i + 1].Left : end;
                yield return new StateSpan(part.Key.Device, changes[i].State, from, Durations.Max(from, to));
            }
        }
    }

    private void AddRows(List<ChainRow> rows)
    {
        var marks = Thin(rows);
        for (var i = 0; i < marks.Count; i++)
        {
            var (row, from, to, _) = marks[i];
            var (tone, tip) = (ReportText.Tone(row.Result), ReportText.Tip(row) + marks[i].Others);
            var plan = row.Result.IsLate ? "plan late" : "plan";
            page.Add($"""<i class="{plan}" style="{scale.Place(row.Planned, row.Started)}"></i>""");
            page.Add($"""<i class="act {tone}" style="{scale.Place(from, to)}" title="{tip}"></i>""");
            var next = i + 1 < marks.Count ? marks[i + 1].From : scale.Span;
            if (scale.MayFitLabel(from, next))
            {
                page.Add($"""<i class="label" style="{scale.Place(from, next)}" title="{tip}">""");
                page.AddLabel($"{row.Result.Action} {row.Result.Value}");
                page.Add($"</i>");
            }
        }
    }

    private void AddStates(List<StateSpan> spans)
    {
        foreach (var mark in scale.Thin(spans, span => (span.From, span.To), span => span.State.IsIdle ? 0 : 1))
        {
            var (_, state, from, to) = mark.Item;
            var until = to > chain.Duration ? "the end" : $"{Elapsed.Exact(to)} ({Elapsed.Brief(to - from)})";
            var tip = $"{state.State}, {Elapsed.Exact(from)} to {until}{mark.Others}";
            var style = "state" + (state.IsIdle ? " idle" : "") + (mark.Count > 1 ? " many" : "");
            page.Add($"""<i class="{style}" style="{scale.Place(mark.From, mark.To)}" title="{tip}">""");
            AddLabel(mark.From, mark.To, state.State);
            page.Add($"</i>");
        }
    }

    private void AddLabel(TimeSpan from, TimeSpan to, string text)
    {
        if (scale.MayFitLabel(from, to))
        {
            page.AddLabel(text);
        }
    }

    private List<Mark<ChainRow>> Thin(List<ChainRow> rows) =>
        scale.Thin(rows, row => (row.Started, row.End), row => row.Weight);

    private sealed record StateSpan(string Device, PartState State, TimeSpan From, TimeSpan To);
}
