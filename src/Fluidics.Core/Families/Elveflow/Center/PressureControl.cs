using Fluidics.Lines;

namespace Fluidics.Elveflow;

/// <summary>
/// Reads and sets the pressures behind a Control Center. Its manual shows <c>PRESS</c> with an index, and says that the
/// index is on its way out, so each controller is asked which form it takes.
/// </summary>
internal sealed class PressureControl(ControlCenter device)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(5);

    public string[] Controllers(CancellationToken cancel) =>
        [
            .. device
                .GetModules(cancel)
                .Where(module => module.ModuleType == ModuleType.PressureController)
                .Select(module => module.SerialNumber),
        ];

    public string OnlyController(CancellationToken cancel) =>
        Controllers(cancel) switch
        {
            [var only] => ModuleValues.Serial(only, "The pressure controller's serial number"),
            [] => throw device.Link.Fail(
                FluidError.DeviceNotFound,
                "No pressure controller is plugged in. Check its cable; Get-ControlCenterModule lists the modules."
            ),
            var several => throw device.Link.Fail(
                FluidError.DeviceNotFound,
                $"Several pressure controllers are plugged in: {string.Join(", ", several)}. "
                    + "Give the SerialNumber of one."
            ),
        };

    public double Read(PressureOutlet outlet, CancellationToken cancel) =>
        LastNumber(SendInEitherForm(outlet, hasIndex => Query(outlet, hasIndex), cancel))!.Value;

    /// <summary>Sets a controller, and returns its reading once that is near the value.</summary>
    public double Set(string serial, double millibar, double? tolerance, WaitOptions? wait, CancellationToken cancel)
    {
        var outlet = new PressureOutlet(serial);
        var near = tolerance ?? DefaultTolerance(millibar);
        if (Write(outlet, millibar, cancel) is not { } echo)
        {
            return Await(outlet, millibar, near, wait, cancel);
        }

        // The controller has taken another value, or it answers with what it measures. Only the reading can tell.
        var whole = new WaitOptions { Timeout = wait?.Timeout, Progress = wait?.Progress };
        try
        {
            var reading = Await(outlet, millibar, near, whole, cancel);
            if (Math.Abs(echo - millibar) > near)
            {
                device.Facts.EchoesReading[serial] = true;
            }

            return reading;
        }
        catch (FluidException error) when (error.Error == FluidError.VerifyFailed)
        {
            throw error.Restate(
                $"{error.Reason} Its reply says that it took {Numbers.Format(echo)}, so check its range too."
            );
        }
    }

    /// <summary>Sends a pressure, and does not wait for it.</summary>
    /// <returns>The value in the reply, where that is another and should have been this one.</returns>
    public double? Write(PressureOutlet outlet, double millibar, CancellationToken cancel)
    {
        // A controller that ignores a second field would take the index for the pressure. For 0 that is no matter.
        if (millibar != 0)
        {
            TakesIndex(outlet.SerialNumber, cancel);
        }

        double? Mismatch()
        {
            var echo = LastNumber(SendInEitherForm(outlet, hasIndex => Setting(outlet, millibar, hasIndex), cancel));
            var isEchoOfUse = !device.Facts.EchoesReading.ContainsKey(outlet.SerialNumber);
            return isEchoOfUse && echo is { } value && Math.Abs(value - millibar) > 0.011 ? echo : null;
        }

        // A second write mends a request that was damaged on the way.
        return Mismatch() is null ? null : Mismatch();
    }

    /// <summary>The frame that sets an outlet to 0, in the form that is likeliest to be taken.</summary>
    public ElveflowRequest Vent(PressureOutlet outlet) => Setting(outlet, 0, HasIndexSoFar(outlet));

    public void AwaitZero(PressureOutlet outlet, WaitOptions? wait, CancellationToken cancel) =>
        Await(outlet, 0, DefaultTolerance(0), wait, cancel);

    /// <summary>Finds out by queries alone. Replies have no checksum, so it takes two findings that agree.</summary>
    public bool TakesIndex(string serial, CancellationToken cancel) => device.Facts.TakesIndex.GetOrAdd(serial, _ =>
        {
            var first = Probe(new(serial), cancel);
            return first == Probe(new(serial), cancel) ? first : Probe(new(serial), cancel);
        });

    private static double DefaultTolerance(double millibar) => Math.Max(5, Math.Abs(millibar) * 0.02);

    // The module's own manual is not at hand, so whether its reply repeats the index is not known.
    private static double? LastNumber(ElveflowReply reply) =>
        reply.Values is [.., var last] ? ModuleValues.Read(last) : null;

    private static string[] Index(PressureOutlet outlet, bool hasIndex) =>
        hasIndex ? [Numbers.Format(outlet.Ob1Index ?? 0, "00")] : [];

    private static ElveflowRequest Query(PressureOutlet outlet, bool hasIndex) =>
        ElveflowRequest
            .Read("PRESS", Index(outlet, hasIndex))
            .Expecting(reply => LastNumber(reply) is not null)
            .To(outlet.SerialNumber);

    private static ElveflowRequest Setting(PressureOutlet outlet, double millibar, bool hasIndex) =>
        ElveflowRequest
            .Write(Effect.Setting, "PRESS", [.. Index(outlet, hasIndex), Numbers.Format(millibar, "0.00")])
            .To(outlet.SerialNumber);

    private bool HasIndexSoFar(PressureOutlet outlet) =>
        outlet.Ob1Index is not null
        || !device.Facts.TakesIndex.TryGetValue(outlet.SerialNumber, out var takes)
        || takes;

    // A controller has an index if it repeats it, refuses a wrong one, or cannot do without it.
    private bool Probe(PressureOutlet outlet, CancellationToken cancel)
    {
        ElveflowReply Ask(ElveflowRequest request) =>
            device.TrySend(request, cancel) is var reply && (!reply.IsRefusal || reply.IsAboutFields)
                ? reply
                : throw device.Refused(request, reply);

        var indexed = Ask(Query(outlet, hasIndex: true));
        if (indexed.Values is ["0" or "00", _, ..] && !indexed.IsRefusal)
        {
            return true;
        }

        return Ask(Query(outlet, hasIndex: false)).IsRefusal
            || (!indexed.IsRefusal && Ask(Query(outlet with { Ob1Index = 1 }, hasIndex: true)).IsRefusal);
    }

    /// <summary>A request whose index is refused has not run, so it goes again without.</summary>
    private ElveflowReply SendInEitherForm(
        PressureOutlet outlet,
        Func<bool, ElveflowRequest> form,
        CancellationToken cancel
    )
    {
        var hasIndex = HasIndexSoFar(outlet);
        var request = form(hasIndex);
        var reply = device.TrySend(request, cancel);
        if (!reply.IsRefusal)
        {
            return reply;
        }

        // Without an index, only "no such channel" shows that one is wanted: it may be the value that is refused.
        var mayBeTheForm = outlet.Ob1Index is null && (hasIndex ? reply.IsAboutFields : reply.Code == "C0");
        return mayBeTheForm && device.TrySend(form(!hasIndex), cancel) is { IsRefusal: false } other
            ? other
            : throw device.Refused(request, reply);
    }

    private double Await(
        PressureOutlet outlet,
        double millibar,
        double near,
        WaitOptions? wait,
        CancellationToken cancel
    )
    {
        var polls = new PollLoop(device.Clock, wait, expected: null, DefaultTimeout);
        while (true)
        {
            var reading = Read(outlet, cancel);
            if (wait?.NoWait == true || Math.Abs(reading - millibar) <= near + 1e-9)
            {
                return reading;
            }

            var (found, wanted) = (Numbers.Format(reading), Numbers.Format(millibar));
            if (!polls.Next(Poll, $"{outlet} {found} mbar, going to {wanted}", cancel))
            {
                throw device.Link.Fail(
                    FluidError.VerifyFailed,
                    $"{outlet} is set to {wanted} mbar, "
                        + $"but reads {found} after {Durations.Format(polls.Timeout!.Value)}. "
                        + "Check the pressure supply and the tubing, and that no sequencer or feedback loop drives it."
                );
            }
        }
    }
}
