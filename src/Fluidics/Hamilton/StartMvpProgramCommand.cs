using Fluidics.Hamilton;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Start, "MvpProgram", SupportsShouldProcess = true)]
[OutputType(typeof(MvpStatus))]
public sealed class StartMvpProgramCommand : MoveCmdlet<Mvp>
{
    [Parameter(Mandatory = true, Position = 1)]
    [Number]
    public Number? Slot { get; set; }

    private protected override PlannedChange Plan(Mvp device)
    {
        var (slot, wait) = (Slot!.ToInteger(0, MvpCommandString.MaxSlot, nameof(Slot)), Wait(device));
        var command = MvpCommandString.ToStart(slot);
        return new(
            new DriverCall($"Run the program in slot {slot}", source => device.Commander.Invoke(command, source))
        )
        {
            Wait = wait,
            Report = () => device.GetStatus(Cancel),
        };
    }
}
