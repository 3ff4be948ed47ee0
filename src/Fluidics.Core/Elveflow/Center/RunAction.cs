namespace Fluidics.Elveflow;

/// <summary>The protocol action Run: starts a sequencer channel, and does not wait for its end.</summary>
internal sealed class RunAction(int channel) : DeviceAction
{
    public override IEnumerable<PartState> Result => [new($"Channel {channel}", "Started")];

    public static RunAction Parse(string value) => new(value.Length == 0 ? 0 : SequencerLimits.Channel(Numbers.ParseInteger(value, "Channel")));

    public override void Run(FluidDevice device, CancellationToken cancel) => ((ControlCenter)device).StartSequencer(channel, cancel);
}
