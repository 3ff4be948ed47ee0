using Fluidics.Modbus;

namespace Fluidics.Fluidra;

/// <summary>
/// The registers of one valve by their meaning, for the length of one call. Each method is one exchange unless it says
/// otherwise.
/// </summary>
internal sealed class AmpvWire
{
    private readonly ModbusTerms _terms;
    private readonly byte? _address;

    public AmpvWire(DeviceLink link, CancellationToken cancel)
        : this(link, new ModbusMaster(link), new ModbusTerms(cancel), null) { }

    private AmpvWire(DeviceLink link, IModbusMaster master, ModbusTerms terms, byte? address) =>
        (Link, Master, _terms, _address) = (link, master.With(terms), terms, address);

    public DeviceLink Link { get; }

    public IModbusMaster Master { get; }

    public CancellationToken Cancel => _terms.Cancel;

    public byte Unit => _address ?? (byte)Link.Options.Address!.Value;

    /// <summary>For writes that must not be sent twice.</summary>
    /// <param name="alsoFrom">The address that the write gives the valve, from which it may answer.</param>
    public AmpvWire Once(byte? alsoFrom = null) =>
        new(Link, Master, _terms with { MayResendWrites = false, AlsoFrom = alsoFrom }, _address);

    /// <summary>For callers that try again by themselves.</summary>
    public AmpvWire WithoutResends() => new(Link, Master, _terms with { MayResend = false }, _address);

    public AmpvWire At(int address) => new(Link, Master, _terms, (byte)address);

    public ushort[] Read(ushort register, int count) => Master.ReadHoldingRegisters(Unit, register, (ushort)count);

    public void Write(ushort register, params ushort[] values) => Master.WriteMultipleRegisters(Unit, register, values);

    public AmpvStatus ReadStatus() => new(Link.Name, Master.ReadInputRegisters(Unit, 0, 7));

    public AmpvState ReadMode() => new(Master.ReadInputRegisters(Unit, 0, 1)[0]);

    public AmpvRequests ReadRequests() => (AmpvRequests)Read(AmpvMap.Requests, 1)[0];

    /// <summary>
    /// Two exchanges. The requests come first: one that is met between the two then shows in the mode.
    /// </summary>
    public AmpvState ReadState()
    {
        var requests = ReadRequests();
        return ReadMode() with { Requests = requests };
    }

    public AmpvAlarms ReadActiveAlarms() => (AmpvAlarms)Master.ReadInputRegisters(Unit, 1, 1)[0];

    public AmpvAlarms ReadLatchedAlarms() => (AmpvAlarms)Read(AmpvMap.LatchedAlarms, 1)[0];

    public AmpvIdentity ReadIdentity() => new(Read(AmpvMap.Address, AmpvMap.IdentityLength));

    public AmpvCounters ReadCounters() => new(Link.Name, Read(AmpvMap.Counters, AmpvMap.CountersLength));

    public AmpvWatchdog ReadWatchdog()
    {
        var registers = Read(AmpvMap.WatchdogTime, 2);
        return new AmpvWatchdog(registers[0], registers[1]);
    }

    /// <summary>
    /// Writes both registers in one frame, since a time beside the factory's action would close the valve, and reads
    /// them back.
    /// </summary>
    public void SetWatchdog(AmpvWatchdog wanted)
    {
        Write(AmpvMap.WatchdogTime, wanted.Seconds, wanted.Setup);
        var actual = ReadWatchdog();
        if (actual != wanted)
        {
            throw Link.Fail(
                FluidError.VerifyFailed,
                $"The watchdog was set to '{wanted}' but reads back as '{actual}'. "
                    + "Check that nothing else writes to this valve."
            );
        }
    }

    /// <summary>By coil: a write to the whole register would overwrite the manual and pump bits too.</summary>
    public void Set(AmpvRequests bit, bool value = true) => Master.WriteMultipleCoils(Unit, AmpvMap.Coil(bit), [value]);

    /// <summary>Clears every request that leads out of Filtration.</summary>
    public void Withdraw() => Master.WriteMultipleCoils(Unit, AmpvMap.Coil(AmpvRequests.Backwash), new bool[6]);
}
