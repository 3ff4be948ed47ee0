using Fluidics.Fluidra;
using Fluidics.Lines;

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

    private protected override Change Plan(Ampv device)
    {
        var (mode, wait) = (Ampv.CheckMode(Mode, Duration is not null || Indefinite), Wait(device));
        var change = mode == AmpvMode.Waste ? PlanWaste(device, wait)
            : Duration is null && WatchdogTime is null && !Indefinite ? new(Describe(mode), () => device.SetMode(mode, wait, Cancel))
            : throw Require.Invalid($"Only Waste takes -Duration, -Indefinite and -WatchdogTime. Leave them out for {mode}; Set-AmpvConfiguration sets the times of a wash.");
        return change with { Report = () => device.GetStatus(Cancel) };
    }

    private static string Describe(AmpvMode mode) => mode switch
    {
        AmpvMode.Backwash => "Backwash and rinse, then return to Filtration",
        AmpvMode.Rinse => "Rinse, then return to Filtration",
        _ => $"Go to {mode}",
    };

    private Change PlanWaste(Ampv device, WaitOptions wait)
    {
        var watchdogTime = WatchdogTime?.ToTimeSpan(nameof(WatchdogTime));
        var terms = Duration is null ? AmpvWaste.Indefinite(watchdogTime)
            : Indefinite ? throw Require.Invalid("Waste has either a -Duration or no end. Give -Duration or -Indefinite, not both.")
            : Ampv.CheckWait(AmpvWaste.For(Duration.ToTimeSpan(nameof(Duration)), watchdogTime), NoWait);
        var length = terms.Duration is { } duration ? $"for {Durations.Format(duration)}" : "until told otherwise";
        return new($"Go to Waste {length}, with the watchdog at {Durations.Format(terms.WatchdogTime)}", () => device.Waste(terms, wait, Cancel))
        {
            Danger = AmpvDangers.Waste,
            Warning = BusPool.UserCount(device.Link.Bus) > 1 ? AmpvDangers.SharedBus : null,
        };
    }
}
