using Fluidics.Elveflow;

namespace Fluidics.Commands;

/// <summary>A change to some sequencer channels of a Control Center.</summary>
public abstract class ChannelChangeCmdlet : ChangeCmdlet<ControlCenter>
{
    private bool _isChannelGiven;

    private protected ChannelChangeCmdlet() { }

    [Parameter(Position = 1, ValueFromPipelineByPropertyName = true)]
    [NumberList]
    [ArgumentCompleter(typeof(ChannelCompleter))]
    public Number[]? Channel { get; set; }

    private protected sealed override void Begin() => _isChannelGiven = IsBound(nameof(Channel));

    private protected int[] Channels(bool allByDefault = false) =>
        ChannelList.Read(ChannelList.Meant(Channel, _isChannelGiven, Device), allByDefault);

    /// <summary>Changes the channels as one change, so that none is changed behind a stop.</summary>
    private protected PlannedChange ForEachChannel(
        ControlCenter device,
        string verb,
        Action<int, CancellationToken> change,
        string? danger = null
    )
    {
        var channels = Channels();
        return ForChannels(
            device,
            verb,
            channels,
            () =>
            {
                var cancel = Cancel;
                using var scope = device.Link.BeginChange(ref cancel);
                Array.ForEach(channels, channel => change(channel, cancel));
            },
            danger
        );
    }

    private protected PlannedChange ForChannels(
        ControlCenter device,
        string verb,
        int[] channels,
        Action run,
        string? danger = null
    ) =>
        new($"{verb} {ChannelList.Describe(channels)}", run, danger, isSetting: true)
        {
            Report = () => device.GetSequencerStatus(channels, Cancel),
        };
}
