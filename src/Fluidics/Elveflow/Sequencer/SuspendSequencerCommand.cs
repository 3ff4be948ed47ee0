using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Suspend, "Sequencer", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.None)]
[OutputType(typeof(SequencerStatus))]
public sealed class SuspendSequencerCommand : ChannelChangeCmdlet
{
    private protected override Change Plan(ControlCenter device) => ForEachChannel(device, "Pause", (channel, cancel) =>
    {
        if (!device.SuspendSequencer(channel, cancel))
        {
            WriteWarning($"{device.Name}: Channel {channel} is stopped, so there is nothing to pause.");
        }
    });
}
