using Fluidics.Files;

namespace Fluidics;

/// <summary>
/// The part of a device's entry that its family defines: how to read it, and how to take it from a device.
/// </summary>
internal abstract class RigSection
{
    public abstract string Key { get; }

    /// <summary>Keys of the section that a user may have put beside it.</summary>
    public virtual IEnumerable<string> InnerKeys => [];

    /// <summary>Checks the section as the file gives it. Nothing is sent.</summary>
    public abstract WantedState Read(DataValue value, ConnectionOptions options, DataProblems problems);

    /// <summary>
    /// The section as the device has it now, with all of the earlier one that the device cannot tell.
    /// </summary>
    public abstract DataValue? Capture(FluidDevice device, RigCapture capture, CancellationToken cancel);
}

/// <summary>The circumstances of one device's export.</summary>
/// <param name="Earlier">What the rig wanted of it so far.</param>
/// <param name="IsSameFile">Whether that was read from the file being written, so that its paths still hold.</param>
internal sealed record RigCapture(WantedState? Earlier, bool IsSameFile, Action<string> Warn);

/// <summary>What a rig wants of one device.</summary>
internal abstract class WantedState
{
    /// <summary>What would have to change. It only reads.</summary>
    public abstract IEnumerable<RigChange> Compare(FluidDevice device, CancellationToken cancel);

    /// <summary>The value that is wanted for a setting. Null if the rig does not name it.</summary>
    public virtual object? ValueOf(string setting) => null;
}
