using Fluidics.Elveflow;

namespace Fluidics.Commands;

/// <summary>A query of some sequencer channels of a Control Center.</summary>
public abstract class ChannelQueryCmdlet : QueryCmdlet<ControlCenter>
{
    private bool _isChannelGiven;

    private protected ChannelQueryCmdlet() { }

    [Parameter(Position = 1, ValueFromPipelineByPropertyName = true)]
    [NumberList]
    [ArgumentCompleter(typeof(ChannelCompleter))]
    public Number[]? Channel { get; set; }

    private protected sealed override void Begin() => _isChannelGiven = IsBound(nameof(Channel));

    private protected int[] Channels(bool allByDefault = false) =>
        ChannelList.Read(ChannelList.Meant(Channel, _isChannelGiven, Device), allByDefault);
}
