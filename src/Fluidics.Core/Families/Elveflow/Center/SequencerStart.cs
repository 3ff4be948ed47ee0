namespace Fluidics.Elveflow;

/// <summary>Starts sequencer channels, and does not wait for their end. As a protocol action this is Run.</summary>
internal sealed class SequencerStart(string description, params int[] channels) : Change
{
    public override IReadOnlyList<PartState> Result { get; } =
    [.. channels.Select(channel => new PartState($"Channel {channel}", "Started"))];

    public override bool StartsProgram => true;

    public static SequencerStart Parse(string value)
    {
        var channel = SequencerLimits.Channel(Numbers.ParseInteger(value, "Channel"));
        return new($"Start sequencer channel {channel}", channel);
    }

    public override string Describe(FluidDevice device) => description;

    public override void Check(FluidDevice device, CancellationToken cancel)
    {
        var sequencer = ((ControlCenter)device).Sequencer;
        var counts = sequencer.Read(channels, (_, token) => sequencer.ReadCount(token), cancel);
        if (Array.IndexOf(counts, 0) is >= 0 and var empty)
        {
            throw Require.Invalid(
                $"Channel {channels[empty]} of {device.Name} has no steps. "
                    + "Upload a program with Set-SequencerProgram or Set-FluidRig first."
            );
        }
    }

    public override void Apply(FluidDevice device, ChangeSource source)
    {
        // They are one change, so that none is started behind a stop.
        var cancel = source.Cancel;
        using var scope = device.Link.BeginChange(ref cancel);
        foreach (var channel in channels)
        {
            if (!((ControlCenter)device).StartSequencer(channel, cancel))
            {
                source.Warn(device, $"Channel {channel} is running already, and goes on from where it is.");
            }
        }
    }
}
