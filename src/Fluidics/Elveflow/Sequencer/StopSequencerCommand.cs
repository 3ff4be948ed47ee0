using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Stop, "Sequencer", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.None)]
[OutputType(typeof(SequencerStatus))]
public sealed class StopSequencerCommand : ChannelChangeCmdlet
{
    private protected override bool IsStopping => true;

    private protected override PlannedChange Plan(ControlCenter device)
    {
        var channels = Channels(allByDefault: true);
        return ForChannels(device, "Stop", channels, () => device.Channels.Stop(channels, Cancel));
    }
}
