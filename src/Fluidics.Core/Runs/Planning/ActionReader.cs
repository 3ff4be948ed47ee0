using System.Text;
using Fluidics.Rigs;

namespace Fluidics.Runs;

/// <summary>What the cells of a row mean.</summary>
/// <param name="Name">
/// Its device, route or signal, as that is spelled. Null if the row names none that is known.
/// </param>
/// <param name="Action">Null for a row with a problem.</param>
/// <param name="Problem">Null also for one that the sheet has reported already.</param>
internal sealed record Reading(string? Name, RowAction? Action, string Column = "", string? Problem = null);

/// <summary>Turns rows into actions on a bench. Rows that read the same are read once. Nothing is sent.</summary>
internal sealed class ActionReader(Workbench bench)
{
    private readonly Dictionary<(string Device, string Action, string Value, string Timeout), Reading> _known = [];

    // The cell that is being read, to which a refusal is laid.
    private string _column = "";

    public Reading Read(ProtocolRow row)
    {
        if (row.Script is { } script)
        {
            return new Reading(null, new ScriptAction(script));
        }

        var key = (row.Device, row.Action, row.Value, row.Timeout);
        return row.HasBadValue ? ReadAnew(row)
            : _known.TryGetValue(key, out var known) ? known
            : _known[key] = ReadAnew(row);
    }

    private static string NameOf(object item) =>
        (item as RunTarget)?.Name ?? (item as Route)?.Name ?? ((Signal)item).Name;

    private static string RequireText(ProtocolRow row, string what) =>
        row.Value.Length > 0 ? row.Value : throw Require.Invalid($"{row.Action} needs {what} as its value. Give one.");

    private static string SignalText(ProtocolRow row) =>
        Encoding.UTF8.GetByteCount(row.Value) <= Signal.MaxBytes
            ? row.Value
            : throw Require.Invalid($"A signal has at most {Signal.MaxBytes} bytes. Give a shorter text.");

    private Reading ReadAnew(ProtocolRow row)
    {
        string? name = null;
        try
        {
            _column = "Device";
            if (row.Device.Length == 0)
            {
                return new Reading(
                    null,
                    RowWords.NeedsNoDevice(row.Action) && !row.HasBadValue ? ReadPlain(row) : null
                );
            }

            var kind = row.Action switch
            {
                RowWords.Select => "route",
                RowWords.Dose when bench.Rigs.Any(rig => rig.Routes.Count > 0) => "route",
                RowWords.Signal => "signal",
                _ => "device",
            };
            var (item, rig) = RowWords.NeedsNoDevice(row.Action)
                ? throw Require.Invalid($"{row.Action} is for the whole run. Leave Device empty.")
                : bench.Find(row.Device, kind);
            name = NameOf(item);
            RequireAction(row, item);
            return new Reading(name, row.Action.Length == 0 || row.HasBadValue ? null : ReadNamed(row, item, rig));
        }
        catch (FluidException error)
        {
            return new Reading(name, null, _column, error.Reason);
        }
    }

    private void RequireAction(ProtocolRow row, object item)
    {
        if (item is RunTarget { IsReadOnly: true } device && row.Action != RowWords.WaitFor)
        {
            throw Require.Invalid(Workbench.ReadOnly(device));
        }

        _column = "Action";
        var actions = Workbench.ActionsOf(item);
        if (row.Action.Length > 0 && !actions.Contains(row.Action))
        {
            var title = (item as RunTarget)?.Family.Title ?? $"{(item is Route ? "route" : "signal")} {NameOf(item)}";
            throw Require.Invalid(
                $"The {title} has no action {Require.Quote(row.Action)}. Use one of {string.Join(", ", actions)}."
            );
        }
    }

    private RowAction ReadPlain(ProtocolRow row)
    {
        var timeout = ReadTimeout(row);
        var value = RequireText(row, row.Action == RowWords.Wait ? "a duration" : "a text");
        return row.Action switch
        {
            RowWords.Wait => new WaitAction(Durations.Parse(value, "The wait")),
            RowWords.Prompt => new PromptAction(value, timeout),
            _ => new SectionAction(),
        };
    }

    private RowAction ReadNamed(ProtocolRow row, object item, Plumbing? rig)
    {
        var timeout = ReadTimeout(row);
        return (item, row.Action) switch
        {
            (Route route, RowWords.Dose) => ReadDose(
                Dose.For(route.Name, route, FeedOf(route), Amount.Parse(row.Value)),
                rig
            ),
            (Route route, _) => row.Value.Length == 0
                ? new SelectAction(route, Bind(route.Steps, rig, isRoute: true))
                : throw Require.Invalid("Select takes no value. Leave it empty, or use Dose to give an amount."),
            (Signal signal, RowWords.Signal) => new SignalAction(signal, SignalText(row)),
            (Signal signal, _) => new SignalWait(signal, SignalText(row), timeout),
            (RunTarget device, RowWords.WaitFor) => new StatusWait(
                device,
                StatusTest.Parse(row.Value, device),
                timeout
            ),
            (RunTarget pump, RowWords.Dose) => ReadPumpDose(pump, Amount.Parse(row.Value)),
            _ => ReadChange(row, (RunTarget)item),
        };
    }

    private static DeviceAction ReadChange(ProtocolRow row, RunTarget device) =>
        new(new Move(device, device.Family.ParseAction(row.Action, row.Value, device.Labels)));

    private TimeSpan? ReadTimeout(ProtocolRow row)
    {
        _column = "Timeout";
        TimeSpan? timeout =
            row.Timeout.Length > 0 && RowWords.TakesTimeout(row.Action)
                ? Require.Range(
                    Durations.Parse(row.Timeout, "Timeout"),
                    TimeSpan.FromMilliseconds(1),
                    Durations.Longest,
                    "Timeout"
                )
                : null;
        _column = "Value";
        return timeout;
    }

    private static Feed FeedOf(Route route) =>
        route.Feed
        ?? throw Require.Invalid(
            $"The rig has no feed, so nothing would move the liquid of {route.Name}. "
                + "Add one under Feeds, or use Select."
        );

    /// <summary>
    /// The pump does only its own part of the feed that starts it. A plain time leaves its settings alone.
    /// </summary>
    private DoseAction ReadPumpDose(RunTarget pump, Amount amount)
    {
        var (start, stop) = pump.Family.Parts.Pump!.Value;
        bool IsOwn(RigStep step) => step.Device.Equals(pump.Name, StringComparison.OrdinalIgnoreCase);
        var feeds = bench
            .Rigs.SelectMany(rig => rig.Feeds)
            .Where(feed => feed.Usual.Start.Any(step => IsOwn(step) && step.Change == start))
            .ToList();
        var isPlain = amount is { Time: not null, Flow: null };
        if (!isPlain && feeds.Select(feed => feed.Usual.Flow).Distinct().Count() > 1)
        {
            throw Require.Invalid(
                $"The feeds {string.Join(" and ", feeds.Select(feed => feed.Name))} start {pump.Name} with different "
                    + "flows. Dose through a route, or give a time."
            );
        }

        var alone = Feed.OfPump(pump.Name, start, stop);
        var dose = Dose.For(pump.Name, null, feeds.FirstOrDefault() ?? alone, amount);
        var steps = isPlain ? alone.Usual.Start : dose.Pace.Start.Where(IsOwn);
        return new DoseAction(dose, [], Bind(steps, null, pace: dose.Pace), Bind(alone.Stop, null));
    }

    private DoseAction ReadDose(Dose dose, Plumbing? rig)
    {
        var select = Bind(dose.Route!.Steps, rig, isRoute: true);
        var (start, stop) = (Bind(dose.Pace.Start, rig, pace: dose.Pace), Bind(dose.Feed.Stop, rig));

        // Where nothing starts the feed, the route itself lets the liquid go.
        return dose.Feed.Usual.Start.Count == 0
            ? new DoseAction(dose, [], [.. start, .. select], stop)
            : new DoseAction(dose, select, start, stop);
    }

    private Move[] Bind(IEnumerable<RigStep> steps, Plumbing? rig, bool isRoute = false, Pace? pace = null)
    {
        _column = "Device";
        return
        [
            .. steps.Select(step => new Move(bench.DeviceOf(step, rig), step.Change)
            {
                IsSkippable = isRoute,
                IsBorrowed = pace is not null && RigStep.Outcome([step]).Any(pace.Borrowed.Contains),
            }),
        ];
    }
}
