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
        return new($"Run the program in slot {slot}", () => device.StartProgram(slot, wait, Cancel))
        {
            Report = () => device.GetStatus(Cancel),
        };
    }
}
