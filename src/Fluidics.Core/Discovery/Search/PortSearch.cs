using Fluidics.Lines;

namespace Fluidics.Discovery;

/// <summary>
/// The search of one port. A quick probe sweeps, and whatever it hears is asked again with patience before it is
/// believed.
/// </summary>
internal sealed class PortSearch(Endpoint endpoint, SearchOptions options, IReadOnlyList<SearchTarget> wanted)
{
    /// <summary>A Xavitech pump is allowed 70 ms, and an FTDI adapter holds bytes for 16 more.</summary>
    private static readonly TimeSpan QuickTimeout = TimeSpan.FromMilliseconds(100);

    /// <summary>
    /// Patient probes that may come to nothing. It bounds the search of a port that is full of noise.
    /// </summary>
    private const int MostLetdowns = 6;

    private readonly SearchNotes _notes = new();
    private readonly List<Probe> _hits = [];
    private readonly List<FoundDevice> _found = [];
    private (Probe Probe, TimeSpan At)? _lastSilence;
    private int _letdowns;
    private bool _isSlow;

    public Endpoint Endpoint => endpoint;

    /// <summary>What is being tried, and how much of the search is done, from 0 to 1. Any thread may read it.</summary>
    public Tuple<string, double> Progress { get; private set; } = new("Opening", 0);

    private TimeSpan Patient =>
        Durations.Max(options.Timeout ?? TimeSpan.Zero, DeviceLink.DefaultTimeout + endpoint.Latency);

    private TimeSpan Quick =>
        _isSlow ? Patient : options.Timeout ?? (IsGateway ? Patient : QuickTimeout + endpoint.Latency.Times(0.1));

    /// <summary>A gateway waits for each unit by itself, so a quick probe would only queue behind the last.</summary>
    private bool IsGateway => endpoint is ModbusTcpEndpoint;

    /// <summary>Searches, and leaves the port as it was: closed, unless a device is connected on it.</summary>
    public PortFindings Run(CancellationToken cancel)
    {
        FluidException? failure = null;
        try
        {
            var plan = Plan();
            using var prober = new Prober(endpoint, options, _notes);
            Sweep(prober, plan, cancel);
            if (_hits.Count == 0 && Quick < Patient)
            {
                // A device as from the factory gets one more chance, in case it is slow.
                foreach (
                    var probe in plan.GroupBy(probe => probe.Family, (_, probes) => probes.First()).Where(IsWorthTrying)
                )
                {
                    Progress = new($"{probe.Unit}, {probe.Line}", 0.99);
                    _isSlow |=
                        prober.Ask(probe, Patient, isThorough: false, cancel) is { Failure: null }
                        && Confirm(prober, probe, cancel);
                }
            }

            if (_isSlow)
            {
                Sweep(prober, plan, cancel);
            }

            failure =
                plan.Length > 0 && plan.All(probe => _notes.SkippedLines.ContainsKey(probe.Line))
                    ? _notes.SkippedLines[plan[0].Line]
                    : null;
        }
        catch (FluidException error)
        {
            failure = error;
        }

        Progress = new("Done", 1);
        return new PortFindings(
            endpoint.Name,
            [
                .. _found
                    .OrderBy(device => device.Via is not null)
                    .ThenBy(device => device.Type)
                    .ThenBy(device => device.Address),
            ],
            _notes.Warnings(_hits),
            [.. _notes.SkippedLines.Keys],
            failure is null
                ? null
                : new FluidException(
                    failure.Error,
                    $"{endpoint.Name} could not be searched{(_hits.Count > 0 ? " to the end" : "")}. {failure.Reason}",
                    failure
                )
        );
    }

    private Probe[] Plan()
    {
        var isRaw = endpoint is TcpEndpoint;

        // Where no family that was asked for speaks Modbus, the first probe is refused and says so.
        var targets =
            IsGateway && wanted.Any(target => target.Family.SpeaksModbus)
                ? [.. wanted.Where(target => target.Family.SpeaksModbus)]
                : wanted;
        if (BusPool.Find(endpoint.Key)?.Port is not { } used)
        {
            return Probe.Plan(targets, endpoint.HasParity, isRaw ? new LineSettings(9600) : null);
        }

        // Connected devices keep their line. An adapter that frames its own traffic must get nothing else.
        if (
            used.Tap is not null
            && !targets.Any(target => options.Protocol is not null && target.Lines.Contains(used.Settings))
        )
        {
            throw new FluidException(
                FluidError.PortBusy,
                "Devices are connected on it through a bus adapter. Give their -Protocol, or disconnect them."
            );
        }

        var fitting = targets
            .Where(target => target.Lines.Any(line => Probe.Fit(line, endpoint.HasParity) == used.Settings))
            .ToArray();
        return fitting.Length > 0 || options.Types.Count == 0 || isRaw
            ? Probe.Plan(fitting.Length > 0 ? fitting : targets, endpoint.HasParity, used.Settings)
            : throw new FluidException(
                FluidError.PortBusy,
                $"Devices are connected on it at {used.Settings}, which this type cannot share. Disconnect them first."
            );
    }

    private void Sweep(Prober prober, Probe[] plan, CancellationToken cancel)
    {
        for (var i = 0; i < plan.Length; i++)
        {
            if (IsWorthTrying(plan[i]))
            {
                Progress = new($"{plan[i].Unit}, {plan[i].Line}", (double)i / (i + plan.Skip(i).Count(IsWorthTrying)));
                Try(prober, plan[i], cancel);
            }
        }
    }

    private bool IsWorthTrying(Probe probe)
    {
        var kin = _hits.Where(hit => hit.Family == probe.Family).ToArray();
        if (
            _notes.SkippedLines.ContainsKey(probe.Line)
            || _hits.Any(hit => hit.Address is null)
            || kin.Any(hit => hit.Address == probe.Address || probe.Address == probe.Family.GeneralCall)
        )
        {
            return false;
        }

        // Units on one wire share its settings, and are nearly always of one family.
        return _hits.Count == 0
            || options.IsExhaustive
            || (
                probe.Line == _hits[0].Line
                && (probe.IsFirst || kin.Length > 0 || options.Types.Count + options.Addresses.Count > 0)
            );
    }

    private void Try(Prober prober, Probe probe, CancellationToken cancel)
    {
        var asked = endpoint.Clock.Now;
        if (prober.Ask(probe, Quick, isThorough: false, cancel) is not { } result)
        {
            return;
        }

        if (!result.HasHeard)
        {
            _lastSilence = (probe, asked);
        }
        else if (result.Failure is not null && _letdowns >= MostLetdowns)
        {
            Note(probe, result.Failure);
        }
        else
        {
            // Not every reply says who sent it: this may be a slow unit's answer to the probe before.
            var earlier =
                _lastSilence is { } last && (last.Probe.Family, last.Probe.Line) == (probe.Family, probe.Line)
                    ? _lastSilence
                    : null;
            endpoint.Clock.Sleep(earlier?.At + Patient - endpoint.Clock.Now ?? TimeSpan.Zero, cancel);
            _lastSilence = null;
            if (Confirm(prober, probe, cancel))
            {
                _isSlow |= result.Failure is { Error: FluidError.NoReply };
            }
            else if (earlier is { Probe: var before })
            {
                _isSlow |= Confirm(prober, before, cancel);
            }
        }
    }

    private bool Confirm(Prober prober, Probe probe, CancellationToken cancel)
    {
        var result = prober.Ask(probe, Patient, isThorough: true, cancel);
        if (result is not { Failure: null })
        {
            _letdowns++;
            Note(probe, result?.Failure);
            return false;
        }

        if (result.IsDoubled && probe.Address is not null)
        {
            _notes.Doubled(probe);
        }

        _hits.Add(probe);
        _found.AddRange(result.Found);
        return true;
    }

    private void Note(Probe probe, FluidException? failure)
    {
        if (failure is { Error: not FluidError.NoReply })
        {
            _notes.Odd(probe, failure);
        }
    }
}
