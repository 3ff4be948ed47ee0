using Fluidics.Fluidra;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Set, "AmpvPump", SupportsShouldProcess = true)]
[OutputType(typeof(AmpvPumpStatus))]
public sealed class SetAmpvPumpCommand : ChangeCmdlet<Ampv>
{
    [Parameter(Mandatory = true, Position = 1)]
    [Choice]
    public AmpvPumpState State { get; set; }

    private protected override PlannedChange Plan(Ampv device)
    {
        var state = Require.Defined(State, nameof(State));

        AmpvState? beforeOff = state == AmpvPumpState.Off ? device.Wire(Cancel).ReadState() : null;
        var warning = beforeOff is { IsWashing: true } wash ? $"The rest of the {wash.Mode} will run dry." : null;

        // Stopping a pump that is in manual mode already never asks.
        var asks = state == AmpvPumpState.On || beforeOff is { IsManual: false };
        var description =
            state == AmpvPumpState.Automatic
                ? "Leave manual mode, so that the valve switches the pump"
                : $"Turn the pump {(state == AmpvPumpState.On ? "on" : "off")} in manual mode";
        return new(
            description,
            () => device.SetPump(state, Cancel),
            asks ? AmpvDangers.Manual : null,
            warning,
            isSetting: true
        )
        {
            Report = () => device.GetPump(Cancel),
        };
    }
}
