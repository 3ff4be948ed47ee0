using Fluidics.Hamilton;

namespace Fluidics.Commands;

[Cmdlet(VerbsData.Save, "MvpProgram", SupportsShouldProcess = true)]
[OutputType(typeof(MvpReply))]
public sealed class SaveMvpProgramCommand : ChangeCmdlet<Mvp>
{
    [Parameter(Mandatory = true, Position = 1, ValueFromPipelineByPropertyName = true)]
    [Number]
    public Number? Slot { get; set; }

    [Parameter(Mandatory = true, Position = 2, ValueFromPipelineByPropertyName = true)]
    [AllowEmptyString]
    public string Command { get; set; } = "";

    private protected override PlannedChange Plan(Mvp device)
    {
        var slot = Slot!.ToInteger(nameof(Slot));
        var command = MvpCommandString.ToStore(slot, Command);
        MvpReply? reply = null;
        var warning =
            command.Problems.Count == 0
                ? null
                : $"In {Require.Quote(command.Text)}: {string.Join(" ", command.Problems)}";
        return new(
            $"Store {Command} in slot {slot}",
            () => reply = device.Commander.Invoke(command, new ChangeSource(Cancel)),
            command.Danger,
            warning,
            isSetting: true
        )
        {
            Report = () => reply,
        };
    }
}
