namespace Fluidics;

/// <summary>One look at some parts. Each device is read once, and only if it is asked about.</summary>
/// <param name="find">Gives the connected device of a name, if there is one.</param>
internal sealed class PartSurvey(
    IEnumerable<(string Device, string Part)> parts,
    Func<string, FluidDevice?> find,
    CancellationToken cancel
)
{
    private readonly Dictionary<string, PartState[]> _read = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, FluidException> _failures = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The state of one of the parts. Null if it cannot be told.</summary>
    public PartState? At(string device, string part)
    {
        if (!_read.TryGetValue(device, out var states))
        {
            _read[device] = states = Read(device);
        }

        return find(device)?.Link.Family.Parts.Find(states, part);
    }

    public FluidException? FailureOf(string device) => _failures.TryGetValue(device, out var failure) ? failure : null;

    private PartState[] Read(string name)
    {
        var own = parts.Where(part => part.Device.Equals(name, StringComparison.OrdinalIgnoreCase));
        try
        {
            return find(name)?.ReadParts(own.Select(part => part.Part), cancel) ?? [];
        }
        catch (FluidException error)
        {
            _failures[name] = error;
            return [];
        }
    }
}
