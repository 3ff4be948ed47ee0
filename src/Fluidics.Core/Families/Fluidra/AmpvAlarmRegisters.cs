namespace Fluidics.Fluidra;

/// <summary>The active and the latched alarms (manual 8.2.8, 8.2.9).</summary>
internal sealed class AmpvAlarmRegisters(AmpvWire wire)
{
    private const AmpvAlarms All = (AmpvAlarms)ushort.MaxValue;

    private static IEnumerable<int> Bits => Enumerable.Range(0, 16);

    /// <summary>The alarms that are meant: all of them where none is given.</summary>
    public static AmpvAlarms Check(AmpvAlarms? alarms) =>
        (alarms ?? All) is > 0 and <= All and var wanted
            ? wanted
            : throw Require.Invalid(
                $"Alarm {alarms} names no alarm. Give one, such as Watchdog, or leave it out to clear all."
            );

    public IReadOnlyList<AmpvAlarm> Read()
    {
        var (active, latched) = (wire.ReadActiveAlarms(), wire.ReadLatchedAlarms());
        var alarms = Bits.Select(bit => new AmpvAlarm(wire.Link.Name, (AmpvAlarms)(1 << bit), active, latched));
        return
        [
            .. alarms.Where(alarm =>
                alarm.IsActive || alarm.IsLatched || Enum.IsDefined(typeof(AmpvAlarms), alarm.Alarm)
            ),
        ];
    }

    public void Clear(AmpvAlarms wanted)
    {
        if (wanted == All)
        {
            wire.WriteCoils(AmpvMap.AlarmCoils, new bool[16]);
        }
        else
        {
            // Coil by coil, so that an alarm that latches meanwhile is not lost.
            foreach (var bit in Bits.Where(bit => wanted.HasFlag((AmpvAlarms)(1 << bit))))
            {
                wire.WriteCoils((ushort)(AmpvMap.AlarmCoils + bit), false);
            }
        }

        if ((wire.ReadLatchedAlarms() & wanted) is > 0 and var left)
        {
            throw StillLatched(left);
        }
    }

    /// <summary>
    /// Whether the error bit stands for the maintenance alarm alone. The manual lists that among the errors, though it
    /// is only a recommendation.
    /// </summary>
    public bool IsOnlyMaintenanceDue() => wire.ReadActiveAlarms() == AmpvAlarms.MaintenanceDue;

    /// <summary>The failure for a valve whose error bit is set.</summary>
    public FluidException Fault()
    {
        AmpvAlarms? alarms = null;
        try
        {
            alarms = wire.ReadActiveAlarms();
        }
        catch (FluidException error) when (error.IsLineFault)
        {
            // The fault is the news, with its cause or without.
        }

        return wire.Link.Fail(
            FluidError.DeviceFault,
            $"The valve reports an error{(alarms > 0 ? $" ({alarms})" : "")}. "
                + "It goes to Filtration and takes no request until it is powered off and on. "
                + "Note what Get-AmpvAlarm shows first: the power cycle clears it.",
            alarms is { } known ? Code(known) : null
        );
    }

    private static string Code(AmpvAlarms alarms) => "0x" + Numbers.Format((int)alarms, "X4");

    private FluidException StillLatched(AmpvAlarms left) =>
        (wire.ReadActiveAlarms() & left) is > 0 and var active
            ? wire.Link.Fail(
                FluidError.DeviceFault,
                $"{active} is still active, so it latched again. "
                    + "Mend its cause; an error also needs the valve powered off and on.",
                Code(active)
            )
            : wire.Link.Fail(
                FluidError.VerifyFailed,
                $"{left} is still latched after it was cleared. Powering the valve off and on clears every alarm."
            );
}
