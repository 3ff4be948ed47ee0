using Fluidics.Lines;
using Fluidics.Modbus;

namespace Fluidics.Fluidra;

/// <summary>
/// The registers of one valve by their meaning, and what all its connections remember of it, for the length of one
/// call. Each read or write is one exchange unless it says otherwise.
/// </summary>
internal sealed class AmpvWire
{
    private readonly IModbusMaster _master;
    private readonly ModbusTerms _terms;
    private readonly byte? _address;

    public AmpvWire(DeviceLink link, IModbusMaster master, CancellationToken cancel)
        : this(link, master, new ModbusTerms(cancel), null) { }

    private AmpvWire(DeviceLink link, IModbusMaster master, ModbusTerms terms, byte? address) =>
        (Link, _master, _terms, _address) = (link, master.With(terms), terms, address);

    public DeviceLink Link { get; }

    public CancellationToken Cancel => _terms.Cancel;

    public byte Unit => _address ?? (byte)Link.Options.Address!.Value;

    public TimeSpan Now => Link.Clock.Now;

    public bool IsBehindGateway => Link.Bus.Port.Endpoint is ModbusTcpEndpoint;

    public AmpvCourse Course => Link.Shared.Remembered<AmpvCourse>();

    public AmpvWasteGuard Guard => Link.Shared.Remembered<AmpvWasteGuard>();

    public AmpvHoming Homing => Link.Shared.Remembered<AmpvHoming>();

    /// <summary>For a valve that cannot be asked.</summary>
    public bool MayBeInWaste => Guard.IsArmed || Course.LastMode == AmpvMode.Waste;

    /// <summary>For work that goes on after this call.</summary>
    public AmpvWire Renewed(CancellationToken cancel) => new(Link, _master, cancel);

    /// <summary>For writes that must not be sent twice.</summary>
    /// <param name="alsoFrom">The address that the write gives the valve, from which it may answer.</param>
    public AmpvWire Once(byte? alsoFrom = null) =>
        new(Link, _master, _terms with { MayResendWrites = false, AlsoFrom = alsoFrom }, _address);

    /// <summary>For callers that try again by themselves.</summary>
    public AmpvWire WithoutResends() => new(Link, _master, _terms with { MayResend = false }, _address);

    public AmpvWire At(int address) => new(Link, _master, _terms, (byte)address);

    public ushort[] Read(ushort register, int count) => _master.ReadHoldingRegisters(Unit, register, (ushort)count);

    public void Write(ushort register, params ushort[] values) =>
        _master.WriteMultipleRegisters(Unit, register, values);

    /// <summary>Reads any table. A bit is 0 or 1.</summary>
    public IEnumerable<int> Read(ModbusTable table, ushort start, ushort count) =>
        table switch
        {
            ModbusTable.Holding => _master.ReadHoldingRegisters(Unit, start, count).Select(word => (int)word),
            ModbusTable.Input => _master.ReadInputRegisters(Unit, start, count).Select(word => (int)word),
            ModbusTable.Coil => _master.ReadCoils(Unit, start, count).Select(bit => bit ? 1 : 0),
            _ => _master.ReadInputs(Unit, start, count).Select(bit => bit ? 1 : 0),
        };

    public void WriteCoils(ushort coil, params bool[] values) => _master.WriteMultipleCoils(Unit, coil, values);

    public AmpvStatus ReadStatus() => new(Link.Name, ReadFromStatus(7));

    public AmpvState ReadMode() => new(ReadFromStatus(1)[0]);

    public AmpvRequests ReadRequests() => (AmpvRequests)Read(AmpvMap.Requests, 1)[0];

    /// <summary>
    /// Two exchanges. The requests come first: one that is met between the two then shows in the mode.
    /// </summary>
    public AmpvState ReadState()
    {
        var requests = ReadRequests();
        return ReadMode() with { Requests = requests };
    }

    public AmpvAlarms ReadActiveAlarms() => (AmpvAlarms)_master.ReadInputRegisters(Unit, 1, 1)[0];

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
    public void Set(AmpvRequests bit, bool value = true) => WriteCoils(AmpvMap.Coil(bit), value);

    /// <summary>Clears every request that leads out of Filtration.</summary>
    public void Withdraw() => WriteCoils(AmpvMap.Coil(AmpvRequests.Backwash), new bool[6]);

    /// <summary>Tells the user of something, where no caller is there to pass it on. It sends nothing.</summary>
    public void LeaveNotice(string text)
    {
        Link.Trace.Note(text);
        Notices.Add($"{Link.Name} on {Link.PortName}: {text}");
    }

    private ushort[] ReadFromStatus(ushort count)
    {
        var inputs = _master.ReadInputRegisters(Unit, 0, count);
        if (_address is null)
        {
            Course.LastMode = new AmpvState(inputs[0]).Mode;
        }

        return inputs;
    }
}
