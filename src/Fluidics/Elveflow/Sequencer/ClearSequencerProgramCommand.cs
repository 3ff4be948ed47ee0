using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Clear, "SequencerProgram", SupportsShouldProcess = true)]
[OutputType(typeof(SequencerStatus))]
public sealed class ClearSequencerProgramCommand : ChannelChangeCmdlet
{
    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override PlannedChange Plan(ControlCenter device) =>
        ForEachChannel(device, "Clear", (channel, cancel) =>
        {
            device.ClearProgram(channel, Force, cancel);
            if (device.Edit(channel).StartupWarning is { } warning)
            {
                Warn(device, warning);
            }
        });
}
