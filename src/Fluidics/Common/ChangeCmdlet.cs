namespace Fluidics.Commands;

/// <summary>A cmdlet that changes devices, and is silent unless -PassThru is given.</summary>
public abstract class ChangeCmdlet<TDevice> : ActionCmdlet<TDevice>
    where TDevice : FluidDevice
{
    private protected ChangeCmdlet() { }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override bool Reports => PassThru;
}
