using Fluidics.Lines;
using Fluidics.Modbus;

namespace Fluidics.Fluidra;

/// <summary>A Fluidra automatic multiport valve on Modbus.</summary>
public sealed class Ampv : FluidDevice
{
    private readonly IModbusMaster _master;
    private readonly AmpvRecognizer _recognizer = new();

    /// <param name="master">The only way by which the driver reaches the valve.</param>
    internal Ampv(DeviceLink link, IModbusMaster master)
        : base(link) => _master = master;

    /// <summary>One exchange.</summary>
    public AmpvStatus GetStatus(CancellationToken cancel = default) => Wire(cancel).ReadStatus();

    /// <summary>One exchange.</summary>
    public AmpvCounters GetCounters(CancellationToken cancel = default) => Wire(cancel).ReadCounters();

    /// <summary>Every alarm of the manual, and any other bit that is set.</summary>
    public IReadOnlyList<AmpvAlarm> GetAlarms(CancellationToken cancel = default) =>
        new AmpvAlarmRegisters(Wire(cancel)).Read();

    /// <summary>
    /// Clears latched alarms, by default all. It does not end the error state: only a power cycle does.
    /// </summary>
    public void ClearAlarms(AmpvAlarms? alarms = null, CancellationToken cancel = default)
    {
        var wanted = AmpvAlarmRegisters.Check(alarms);
        using var scope = BeginChange(ref cancel);
        new AmpvAlarmRegisters(Wire(cancel)).Clear(wanted);
    }

    /// <summary>
    /// Goes to a mode, by way of Filtration where needed, and returns once the valve reports it. Backwash and Rinse
    /// return when the valve is back in Filtration. Waste has its own method.
    /// </summary>
    public void SetMode(AmpvMode mode, WaitOptions? wait = null, CancellationToken cancel = default) =>
        Move(AmpvModeChange.CheckMode(mode, hasWasteTerms: false), null, wait, (_, _) => { }, cancel);

    /// <summary>
    /// Goes to Waste with the watchdog armed towards Filtration. A stay with a duration returns once the valve is back.
    /// A failure or a cancellation sends it back too.
    /// </summary>
    public void Waste(AmpvWaste terms, WaitOptions? wait = null, CancellationToken cancel = default) =>
        Move(AmpvMode.Waste, terms, wait, (warning, _) => Wire(cancel).LeaveNotice(warning), cancel);

    public AmpvPumpStatus GetPump(CancellationToken cancel = default)
    {
        var state = Wire(cancel).ReadState();
        return new AmpvPumpStatus(Name, state.IsManual, state.IsPumpOn);
    }

    /// <summary>Switches the pump relay in manual mode, or hands it back to the valve (manual 8.2.5).</summary>
    public void SetPump(AmpvPumpState wanted, CancellationToken cancel = default)
    {
        Require.Defined(wanted, "State");
        using var scope = BeginChange(ref cancel);
        new AmpvPumpRelay(Wire(cancel)).Set(wanted);
    }

    /// <summary>Four exchanges, one for each block between the holes of the register map.</summary>
    public AmpvConfiguration GetConfiguration(CancellationToken cancel = default)
    {
        var wire = Wire(cancel);
        return new AmpvConfiguration(
            Name,
            AmpvRecognizer.ReadIdentity(wire),
            wire.ReadWatchdog(),
            wire.Read(AmpvMap.MaxBackwashesPerDay, 1)[0],
            wire.Read(AmpvMap.BackwashTime, 4)
        );
    }

    /// <summary>Checks every setting, then writes them, neighbours in one frame, and reads them back.</summary>
    public void Configure(AmpvSettings settings, CancellationToken cancel = default)
    {
        var writer = new AmpvSettingsWriter(settings);
        using var scope = BeginChange(ref cancel);
        writer.Write(Wire(cancel));
    }

    /// <summary>
    /// Gives the valve an address that nothing on the line answers to, finds it again, and follows it.
    /// </summary>
    public AmpvLocation SetAddress(int newAddress, CancellationToken cancel = default)
    {
        var wanted = AmpvMap.Check(AmpvMap.Address, newAddress, "NewAddress");
        using var scope = BeginChange(ref cancel);
        return new AmpvRelocationPlanner(this, cancel).ToAddress(wanted).Run(scope, cancel);
    }

    /// <summary>
    /// Changes the valve's line settings and those of the port with them. What is left null stays as the valve has it.
    /// </summary>
    public AmpvLocation SetCommunication(
        int? baudRate = null,
        LineParity? parity = null,
        LineStopBits? stopBits = null,
        CancellationToken cancel = default
    )
    {
        using var scope = BeginChange(ref cancel);
        return new AmpvRelocationPlanner(this, cancel).ToLine(baudRate, parity, stopBits).Run(scope, cancel);
    }

    /// <summary>Reads as given, in one exchange. The valve refuses a range that touches a hole in its map.</summary>
    public IReadOnlyList<AmpvRegister> ReadRegisters(
        ModbusTable table,
        int register,
        int count = 1,
        CancellationToken cancel = default
    )
    {
        AmpvRawWrite.CheckRange(table, register, count, isWrite: false);
        var values = Wire(cancel).Read(table, (ushort)register, (ushort)count);
        return [.. values.Select((value, index) => new AmpvRegister(Name, table, register + index, value))];
    }

    /// <summary>
    /// Writes as given, in one frame, once the values are within the manual's limits. No watchdog is set for a Waste
    /// that is asked for this way, though a disconnect ends it. The connection does not follow a new address.
    /// </summary>
    public void WriteRegisters(
        ModbusTable table,
        int register,
        IReadOnlyList<int> values,
        CancellationToken cancel = default
    )
    {
        var write = new AmpvRawWrite(table, register, values);
        using var scope = BeginChange(ref cancel);
        write.Send(Wire(cancel));
    }

    /// <summary>One exchange, and in Waste a second for the watchdog.</summary>
    public override FluidStatus GetSummary(CancellationToken cancel = default)
    {
        var wire = Wire(cancel);
        var status = wire.ReadStatus();
        if (status.Mode == AmpvMode.Waste && !wire.ReadWatchdog().EndsWaste)
        {
            return new FluidStatus(this, false, $"{status}, and no watchdog would end it", status);
        }

        var isHealthy = status is { HasError: false, Alarms: AmpvAlarms.None, Mode: <= AmpvMode.InTransit };
        return new FluidStatus(this, isHealthy, status.ToString(), status);
    }

    public override void Restart(WaitOptions? wait = null, CancellationToken cancel = default) => CheckRestart();

    internal AmpvWire Wire(CancellationToken cancel) => new(Link, _master, cancel);

    /// <param name="waste">The terms of the stay, for Waste alone.</param>
    /// <param name="overran">Told of a Waste that lasted too long, with a warning and the excess.</param>
    internal void Move(
        AmpvMode mode,
        AmpvWaste? waste,
        WaitOptions? wait,
        Action<string, TimeSpan> overran,
        CancellationToken cancel
    )
    {
        waste?.CheckWait(wait?.NoWait == true);
        using var scope = BeginChange(ref cancel);
        new AmpvModeOperation(Wire(cancel), mode, waste, wait, overran).Run(scope);
    }

    internal override void CheckRestart() =>
        throw Fail(FluidError.NotSupported, "The AMPV has no reset command. Power it off and on.");

    /// <summary>Filtration is not held to, since the valve leaves it for a wash by itself.</summary>
    internal override IEnumerable<(PartState Expected, string Finding)> FindLosses(
        IReadOnlyList<PartState> expected,
        CancellationToken cancel
    )
    {
        var mode = Wire(cancel).ReadMode().Mode.ToString();
        return expected
            .Where(part => part.State != mode)
            .Select(part => (part, $"The valve is in {mode}, not {part.State}"));
    }

    internal override IEnumerable<Inspection> Inspections() => AmpvInspections.Of(this);

    internal override void Halt(CancellationToken cancel) => new AmpvStop(Wire(cancel), SafeState).Halt();

    internal override void AwaitHalt(WaitOptions? wait, CancellationToken cancel) =>
        new AmpvStop(Wire(cancel), SafeState).AwaitHalt(wait);

    private protected override Identity Identify(CancellationToken cancel)
    {
        var identity = _recognizer.Identify(Wire(cancel));
        return new Identity(identity.SerialNumber, Numbers.Format(identity.SoftwareVersion));
    }
}
