namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "FluidStatus")]
[OutputType(typeof(FluidStatus))]
public sealed class GetFluidStatusCommand : QueryCmdlet<FluidDevice>
{
    private protected override object Query(FluidDevice device) => device.GetSummary(Cancel);
}
