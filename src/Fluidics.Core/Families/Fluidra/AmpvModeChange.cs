using Fluidics.Lines;

namespace Fluidics.Fluidra;

/// <summary>A change of mode. As a protocol action this is Mode: <c>Backwash</c>, or <c>Waste 30s</c>.</summary>
internal sealed class AmpvModeChange(AmpvMode mode, AmpvWaste? waste) : Change
{
    public override TimeSpan ExpectedTime => AmpvTimes.Expected(mode, waste?.Duration);

    /// <summary>The manual gives no time for a move, and the valve's panel may choose that of a wash.</summary>
    public override bool IsTimeKnown => false;

    /// <summary>A wash and a timed Waste are confirmed back in Filtration.</summary>
    public override IReadOnlyList<PartState> Result =>
        [StaysThere ? new("", mode.ToString()) : new("", nameof(AmpvMode.Filtration), IsIdle: true)];

    public override bool StartsFlow => mode is not (AmpvMode.Filtration or AmpvMode.Closed);

    public override bool IsClosing => mode is AmpvMode.Filtration or AmpvMode.Closed;

    public override bool IsRepeatable => StaysThere || mode == AmpvMode.Filtration;

    private bool StaysThere => mode is AmpvMode.Closed or AmpvMode.Circulation || waste is { Duration: null };

    public override string? Danger => waste is null ? null : AmpvDangers.Waste;

    public static AmpvModeChange Parse(string value)
    {
        var words = value.Split((char[]?)null, 2, StringSplitOptions.RemoveEmptyEntries);
        var mode = Ampv.CheckMode(Require.Choice<AmpvMode>(words.FirstOrDefault() ?? "", "Mode"), hasWasteTerms: true);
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

    public override void Check(FluidDevice device, CancellationToken cancel) => ((Ampv)device).CheckMovable(cancel);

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

    public override IEnumerable<string> Warnings(FluidDevice device, CancellationToken cancel) =>
        waste is not null && BusPool.UserCount(device.Link.Bus) > 1 ? [AmpvDangers.SharedBus] : [];

    public override void Apply(FluidDevice device, ChangeSource source)
    {
        if (waste is null)
        {
            ((Ampv)device).SetMode(mode, source.Wait, source.Cancel);
        }
        else
        {
            ((Ampv)device).Waste(waste, source.Wait, source.Cancel);
        }
    }
}
