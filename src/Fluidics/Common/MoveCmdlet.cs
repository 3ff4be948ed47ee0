namespace Fluidics.Commands;

/// <summary>A change that takes time, and is waited for.</summary>
public abstract class MoveCmdlet<TDevice> : ChangeCmdlet<TDevice>
    where TDevice : FluidDevice
{
    private protected MoveCmdlet() { }

    [Parameter]
    public SwitchParameter NoWait { get; set; }

    [Parameter]
    [Duration]
    public Duration? Timeout { get; set; }

    /// <summary>Call it while planning, so that a bad -Timeout is refused under -WhatIf too.</summary>
    private protected WaitOptions Wait(TDevice device) => WaitFor(device, Timeout, NoWait);
}
