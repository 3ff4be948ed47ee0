namespace Fluidics.Lines;

/// <summary>
/// A kind of port that is written <c>name://rest</c>. It is registered with <see cref="RegisterAttribute"/>.
/// </summary>
internal abstract class PortScheme
{
    public abstract string Name { get; }

    /// <summary>Reads the whole port name. Nothing is opened.</summary>
    public abstract Endpoint Parse(string port);
}
