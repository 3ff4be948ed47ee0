using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Suspend, "Sequencer", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.None)]
[OutputType(typeof(SequencerStatus))]
public sealed class SuspendSequencerCommand : ChannelChangeCmdlet
{
    private protected override bool IsStopping => true;

    private protected override PlannedChange Plan(ControlCenter device) =>
        ForEachChannel(device, "Pause", (channel, cancel) =>
        {
            if (!device.SuspendSequencer(channel, cancel))
            {
                Warn(device, $"Channel {channel} is stopped, so there is nothing to pause.");
            }
        });
}
