using Fluidics.Lines;

namespace Fluidics.Fluidra;

/// <summary>A change of mode. As a protocol action this is Mode: <c>Backwash</c>, or <c>Waste 30s</c>.</summary>
internal sealed class AmpvModeChange(AmpvMode mode, AmpvWaste? waste) : Change
{
    public override TimeSpan ExpectedTime => AmpvTimes.Expected(mode, waste?.Duration);

    /// <summary>The manual gives no time for a move, and the valve's panel may choose that of a wash.</summary>
    public override bool IsTimeKnown => false;

    /// <summary>A wash and a timed Waste are confirmed back in Filtration.</summary>
    public override IReadOnlyList<PartState> Result => [AmpvParts.StateOf(StaysThere ? mode : AmpvMode.Filtration)];

    public override IReadOnlyList<PartState> Visits =>
        [AmpvParts.StateOf(mode), AmpvParts.StateOf(mode == AmpvMode.Backwash ? AmpvMode.Rinse : mode), .. Result];

    public override bool StartsFlow => mode is not (AmpvMode.Filtration or AmpvMode.Closed);

    public override bool IsClosing => mode is AmpvMode.Filtration or AmpvMode.Closed;

    public override bool IsRepeatable => StaysThere || mode == AmpvMode.Filtration;

    private bool StaysThere => mode is AmpvMode.Closed or AmpvMode.Circulation || waste is { Duration: null };

    public override string? Danger => waste is null ? null : AmpvDangers.Waste;

    /// <summary>
    /// Closed or Circulation, where that is the mode: a port that the valve rests at, out of Filtration.
    /// </summary>
    public AmpvMode? RestingPort => mode is AmpvMode.Closed or AmpvMode.Circulation ? mode : null;

    public static AmpvMode CheckMode(AmpvMode mode, bool hasWasteTerms) =>
        Require.Defined(mode, "Mode") switch
        {
            AmpvMode.InTransit => throw Require.Invalid(
                "InTransit is no mode to ask for. Give Filtration, Backwash, Rinse, Circulation, Closed or Waste."
            ),
            AmpvMode.Waste when !hasWasteTerms => throw Require.Invalid(
                "Waste drains the pool until it is ended. Give its -Duration, or -Indefinite."
            ),
            _ => mode,
        };

    public static AmpvModeChange Parse(string value)
    {
        var words = value.Split((char[]?)null, 2, StringSplitOptions.RemoveEmptyEntries);
        var mode = CheckMode(Require.Choice<AmpvMode>(words.FirstOrDefault() ?? "", "Mode"), hasWasteTerms: true);
        return (mode, words.Length) switch
        {
            (AmpvMode.Waste, 1) => throw Require.Invalid(
                "Waste drains the pool until it is ended. Give its duration, as in 'Waste 30s'."
            ),
            (AmpvMode.Waste, _) => new(mode, AmpvWaste.For(Durations.Parse(words[1], "The duration of Waste"))),
            (_, 1) => new(mode, null),
            _ => throw Require.Invalid(
                $"Only Waste takes a duration. Give '{mode}' alone; Set-AmpvConfiguration sets the times of a wash."
            ),
        };
    }

    /// <summary>Throws what the move would throw now: for an error, or for a pump that runs in manual mode.</summary>
    public override void Check(FluidDevice device, CancellationToken cancel)
    {
        var wire = ((Ampv)device).Wire(cancel);
        var (state, alarms) = (wire.ReadState(), new AmpvAlarmRegisters(wire));
        if (state.HasError && !(mode == AmpvMode.Filtration && alarms.IsOnlyMaintenanceDue()))
        {
            throw alarms.Fault();
        }

        new AmpvPumpRelay(wire).ThrowIfHeldOn(state);
    }

    public override string Describe(FluidDevice device)
    {
        if (waste is not null)
        {
            var length = waste.Duration is { } duration ? $"for {Durations.Format(duration)}" : "until told otherwise";
            return $"Go to Waste {length}, with the watchdog at {Durations.Format(waste.WatchdogTime)}";
        }

        return mode switch
        {
            AmpvMode.Backwash => "Backwash and rinse, then return to Filtration",
            AmpvMode.Rinse => "Rinse, then return to Filtration",
            _ => $"Go to {mode}",
        };
    }

    public override IEnumerable<string> Warnings(FluidDevice device, CancellationToken cancel)
    {
        var cautions = new AmpvCautions((Ampv)device, cancel).ForMode(mode);
        var isShared = waste is not null && BusPool.UserCount(device.Link.Bus) > 1;
        return isShared ? cautions.Append(AmpvDangers.SharedBus) : cautions;
    }

    public override void Apply(FluidDevice device, ChangeSource source)
    {
        void Overran(string warning, TimeSpan excess) => source.Overran(device, warning, excess);
        ((Ampv)device).Move(mode, waste, source.Wait, Overran, source.Cancel);
    }
}
