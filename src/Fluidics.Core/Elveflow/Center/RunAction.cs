namespace Fluidics.Elveflow;

/// <summary>The protocol action Run: starts a sequencer channel, and does not wait for its end.</summary>
internal sealed class RunAction(int channel) : DeviceAction
{
    public override IEnumerable<PartState> Result => [new($"Channel {channel}", "Started")];

    public static RunAction Parse(string value) => new(SequencerLimits.Channel(Numbers.ParseInteger(value, "Channel")));

    public override void Check(FluidDevice device, CancellationToken cancel)
    {
        if (((ControlCenter)device).GetSequencerStatus(channel, cancel).StepCount == 0)
        {
            throw Require.Invalid($"Channel {channel} of {device.Name} has no steps. Upload a program with Set-SequencerProgram or Set-FluidRig first.");
        }
    }

    public override void Run(FluidDevice device, CancellationToken cancel) => ((ControlCenter)device).StartSequencer(channel, cancel);
}
