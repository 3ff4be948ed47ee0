using Fluidics.Lines;

namespace Fluidics.Simulation;

/// <summary>
/// One simulated unit: a state machine behind the bytes of its protocol. Its read-only properties show its true
/// state, and its settable ones choose among the readings of what its manual leaves open.
/// </summary>
/// <remarks>
/// The wire calls the internal members under its lock. It has no thread: it catches up with the clock when spoken to or
/// looked at.
/// </remarks>
public abstract class SimulatedDevice
{
    private protected SimulatedDevice(SimulatedWire wire) => Wire = wire;

    public virtual int? Address => null;

    public virtual string? SerialNumber => null;

    internal SimulatedWire Wire { get; }

    /// <summary>
    /// Everything that a command could change, as text. Equal text means that nothing was changed. Read it through
    /// <see cref="Look"/>.
    /// </summary>
    internal abstract string Fingerprint { get; }

    /// <summary>When it will next speak unasked, if ever.</summary>
    internal virtual TimeSpan? NextUtterance => null;

    /// <summary>The time that the wire has reached.</summary>
    private protected TimeSpan Now => Wire.Now;

    public override string ToString() =>
        string.Join(
            " ",
            new[] { GetType().Name, SerialNumber, Address is { } address ? $"at {address}" : null }.OfType<string>()
        );

    /// <summary>Takes bytes off the line: part of a frame, several frames, or noise.</summary>
    internal abstract void Receive(byte[] bytes);

    /// <summary>Loses what a power cut loses, and starts again.</summary>
    internal abstract void PowerUp();

    /// <summary>Whether it understands a sender with these line settings.</summary>
    internal abstract bool Hears(LineSettings line);

    /// <summary>Lets what it does by itself, such as a move, run up to this time.</summary>
    internal virtual void RunUntil(TimeSpan now) { }

    /// <summary>Makes the move under way, or else the next one, fail as a blocked mechanism would.</summary>
    internal virtual void Stall() { }

    /// <summary>Called as a client opens the port, which restarts some adapters.</summary>
    internal virtual void PortOpened() { }

    /// <inheritdoc cref="IRehearsalPort.HelpAlong"/>
    internal virtual bool HelpAlong() => true;

    /// <summary>For a unit that routes to others: plugs in such a module unless it is there already.</summary>
    internal virtual void ProvideModule(DeviceType type, string serialNumber) { }

    /// <summary>Reads the state as of now, from any thread.</summary>
    internal T Look<T>(Func<T> read) => Wire.Locked(read);

    /// <summary>Changes the state as of now, from any thread.</summary>
    internal void Touch(Action change) => Wire.Locked(change);

    /// <summary>
    /// Puts a frame on the line. Sent from <see cref="Receive"/> it is a reply, which faults may strike.
    /// </summary>
    private protected void Send(byte[] frame, TimeSpan delay = default) => Wire.Send(this, frame, delay);
}
