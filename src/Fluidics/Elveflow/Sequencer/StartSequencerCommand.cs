using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Start, "Sequencer", SupportsShouldProcess = true)]
[OutputType(typeof(SequencerStatus))]
public sealed class StartSequencerCommand : ChannelChangeCmdlet
{
    private protected override Change Plan(ControlCenter device) => ForEachChannel(device, "Start", (channel, cancel) =>
    {
        if (!device.StartSequencer(channel, cancel))
        {
            WriteWarning($"{device.Name}: Channel {channel} is running already, and goes on from where it is.");
        }
    });
}
