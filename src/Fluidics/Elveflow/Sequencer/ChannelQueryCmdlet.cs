using Fluidics.Elveflow;

namespace Fluidics.Commands;

/// <summary>A query of some sequencer channels of a Control Center.</summary>
public abstract class ChannelQueryCmdlet : QueryCmdlet<ControlCenter>
{
    private protected ChannelQueryCmdlet()
    {
    }

    [Parameter(Position = 1, ValueFromPipelineByPropertyName = true)]
    [NumberList]
    [ArgumentCompleter(typeof(ChannelCompleter))]
    public Number[]? Channel { get; set; }
}
