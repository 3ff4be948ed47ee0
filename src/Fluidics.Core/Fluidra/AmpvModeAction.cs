namespace Fluidics.Fluidra;

/// <summary>The action Mode of a protocol row: <c>Backwash</c>, or <c>Waste 30s</c>.</summary>
internal sealed class AmpvModeAction(AmpvMode mode, AmpvWaste? waste) : DeviceAction
{
    public override TimeSpan ExpectedTime => AmpvTimes.Expected(mode, waste?.Duration);

    /// <summary>A wash and a timed Waste are confirmed back in Filtration.</summary>
    public override IEnumerable<PartState> Result =>
        [mode is AmpvMode.Closed or AmpvMode.Circulation ? new("", mode.ToString()) : new("", nameof(AmpvMode.Filtration), IsIdle: true)];

    public override string? Danger => waste is null ? null : AmpvDangers.Waste;

    public static AmpvModeAction Parse(string value)
    {
        var words = value.Split((char[]?)null, 2, StringSplitOptions.RemoveEmptyEntries);
        var mode = Ampv.CheckMode(Require.Choice<AmpvMode>(words.FirstOrDefault() ?? "", "Mode"), hasWasteTerms: true);
        return (mode, words.Length) switch
        {
            (AmpvMode.Waste, 1) => throw Require.Invalid("Waste drains the pool until it is ended. Give its duration, as in 'Waste 30s'."),
            (AmpvMode.Waste, _) => new(mode, AmpvWaste.For(Durations.Parse(words[1], "The duration of Waste"))),
            (_, 1) => new(mode, null),
            _ => throw Require.Invalid($"Only Waste takes a duration. Give '{mode}' alone; Set-AmpvConfiguration sets the times of a wash."),
        };
    }

    public override void Check(FluidDevice device, CancellationToken cancel) => ((Ampv)device).CheckMovable(cancel);

    public override void Run(FluidDevice device, CancellationToken cancel)
    {
        if (waste is null)
        {
            ((Ampv)device).SetMode(mode, null, cancel);
        }
        else
        {
            ((Ampv)device).Waste(waste, null, cancel);
        }
    }
}
