using Fluidics.Fluidra;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Set, "AmpvMode", SupportsShouldProcess = true)]
[OutputType(typeof(AmpvStatus))]
public sealed class SetAmpvModeCommand : MoveCmdlet<Ampv>
{
    [Parameter(Mandatory = true, Position = 1)]
    [Choice]
    public AmpvMode Mode { get; set; }

    [Parameter]
    [Duration]
    public Duration? Duration { get; set; }

    [Parameter]
    public SwitchParameter Indefinite { get; set; }

    [Parameter]
    [Duration]
    public Duration? WatchdogTime { get; set; }

    private protected override PlannedChange Plan(Ampv device)
    {
        var (mode, wait) = (AmpvModeChange.CheckMode(Mode, Duration is not null || Indefinite), Wait(device));
        if (mode != AmpvMode.Waste && (Duration is not null || WatchdogTime is not null || Indefinite))
        {
            throw Require.Invalid(
                "Only Waste takes -Duration, -Indefinite and -WatchdogTime. "
                    + $"Leave them out for {mode}; Set-AmpvConfiguration sets the times of a wash."
            );
        }

        return new(new AmpvModeChange(mode, mode == AmpvMode.Waste ? WasteTerms() : null))
        {
            Wait = wait,
            Report = () => device.GetStatus(Cancel),
        };
    }

    private AmpvWaste WasteTerms()
    {
        var watchdogTime = WatchdogTime?.ToTimeSpan(nameof(WatchdogTime));
        return Duration is null ? AmpvWaste.Indefinite(watchdogTime)
            : Indefinite
                ? throw Require.Invalid(
                    "Waste has either a -Duration or no end. Give -Duration or -Indefinite, not both."
                )
            : AmpvWaste.For(Duration.ToTimeSpan(nameof(Duration)), watchdogTime).CheckWait(NoWait);
    }
}
