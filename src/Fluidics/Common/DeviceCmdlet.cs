namespace Fluidics.Commands;

/// <summary>A cmdlet that works on connected devices of one kind.</summary>
public abstract class DeviceCmdlet<TDevice> : FluidCmdlet
    where TDevice : FluidDevice
{
    private protected DeviceCmdlet() { }

    [Parameter(Position = 0, ValueFromPipeline = true)]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(DeviceCompleter))]
    public PSObject[]? Device { get; set; }

    private protected override void Process() => Process(FindDevices<TDevice>(Device));

    /// <summary>
    /// Gets the devices of the command line, or of one piped object. Run each one's work in
    /// <see cref="FluidCmdlet.Try"/>.
    /// </summary>
    private protected abstract void Process(IReadOnlyList<TDevice> devices);
}
