using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsData.Restore, "SequencerProgram", SupportsShouldProcess = true)]
[OutputType(typeof(SequencerStatus))]
public sealed class RestoreSequencerProgramCommand : ChannelChangeCmdlet
{
    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override PlannedChange Plan(ControlCenter device) =>
        ForEachChannel(device, "Load the saved program into", (channel, cancel) =>
            device.RestoreProgram(channel, Force, cancel)
        );
}
