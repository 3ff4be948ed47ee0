namespace Fluidics.Fluidra;

/// <summary>A Fluidra automatic multiport valve on Modbus RTU.</summary>
public sealed partial class Ampv : FluidDevice
{
    internal Ampv(DeviceLink link)
        : base(link) { }

    private AmpvWasteGuard Guard => Link.Shared.Remembered<AmpvWasteGuard>();

    /// <summary>One exchange.</summary>
    public AmpvStatus GetStatus(CancellationToken cancel = default) => Wire(cancel).ReadStatus();

    /// <summary>One exchange.</summary>
    public AmpvCounters GetCounters(CancellationToken cancel = default) => Wire(cancel).ReadCounters();

    /// <summary>Every alarm of the manual, and any other bit that is set.</summary>
    public IReadOnlyList<AmpvAlarm> GetAlarms(CancellationToken cancel = default)
    {
        var wire = Wire(cancel);
        var (active, latched) = (wire.ReadActiveAlarms(), wire.ReadLatchedAlarms());
        return
        [
            .. Enumerable
                .Range(0, 16)
                .Select(bit => new AmpvAlarm(Name, (AmpvAlarms)(1 << bit), active, latched))
                .Where(alarm => alarm.IsActive || alarm.IsLatched || Enum.IsDefined(typeof(AmpvAlarms), alarm.Alarm)),
        ];
    }

    /// <summary>
    /// Clears latched alarms, by default all. It does not end the error state: only a power cycle does.
    /// </summary>
    public void ClearAlarms(AmpvAlarms? alarms = null, CancellationToken cancel = default)
    {
        var wanted = CheckAlarms(alarms);
        using var scope = BeginChange(ref cancel);
        var wire = Wire(cancel);

        // Coil by coil unless all go, so that an alarm that latches meanwhile is not lost.
        var (count, starts) = alarms is null
            ? (16, [0])
            : (1, Enumerable.Range(0, 16).Where(bit => wanted.HasFlag((AmpvAlarms)(1 << bit))).ToArray());
        foreach (var bit in starts)
        {
            wire.Master.WriteMultipleCoils(wire.Unit, (ushort)(AmpvMap.AlarmCoils + bit), new bool[count]);
        }

        if ((wire.ReadLatchedAlarms() & wanted) is > 0 and var left)
        {
            throw (wire.ReadActiveAlarms() & left) is > 0 and var active
                ? Fail(
                    FluidError.DeviceFault,
                    $"{active} is still active, so it latched again. "
                        + "Mend its cause; an error also needs the valve powered off and on.",
                    "0x" + Numbers.Format((int)active, "X4")
                )
                : Fail(
                    FluidError.VerifyFailed,
                    $"{left} is still latched after it was cleared. Powering the valve off and on clears every alarm."
                );
        }
    }

    public override FluidStatus GetSummary(CancellationToken cancel = default)
    {
        var status = GetStatus(cancel);
        return new FluidStatus(
            this,
            status is { HasError: false, Alarms: AmpvAlarms.None, Mode: <= AmpvMode.InTransit },
            status.ToString(),
            status
        );
    }

    public override void Restart(WaitOptions? wait = null, CancellationToken cancel = default) => CheckRestart();

    internal override void CheckRestart() =>
        throw Fail(FluidError.NotSupported, "The AMPV has no reset command. Power it off and on.");

    internal static AmpvAlarms CheckAlarms(AmpvAlarms? alarms) =>
        ((int?)alarms ?? ushort.MaxValue) is > 0 and <= ushort.MaxValue and var bits
            ? (AmpvAlarms)bits
            : throw Require.Invalid(
                $"Alarm {alarms} names no alarm. Give one, such as Watchdog, or leave it out to clear all."
            );

    private protected override Identity Identify(CancellationToken cancel)
    {
        var identity = ReadIdentity(Wire(cancel));
        return new Identity(identity.SerialNumber, Numbers.Format(identity.SoftwareVersion));
    }

    private AmpvWire Wire(CancellationToken cancel) => new(Link, cancel);

    private AmpvIdentity ReadIdentity(AmpvWire wire)
    {
        const string Advice = "Check the address, or find the valve with Find-FluidDevice.";
        try
        {
            var identity = wire.ReadIdentity();
            return identity.IsValve
                ? identity
                : throw Fail(
                    FluidError.WrongDevice,
                    $"The Modbus device at address {wire.Unit} is no AMPV: its first registers hold "
                        + $"{identity[0]} and {identity[1]}, not an address and a line setting. {Advice}"
                );
        }
        catch (FluidException error)
            when (error.Error == FluidError.DeviceRefused && error.DeviceCode is "1" or "2" or "3")
        {
            throw Fail(
                FluidError.WrongDevice,
                $"The Modbus device at address {wire.Unit} is no AMPV: it lacks the identity registers. {Advice}",
                error.DeviceCode
            );
        }
    }
}
