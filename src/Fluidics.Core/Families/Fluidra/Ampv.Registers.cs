using Fluidics.Modbus;

namespace Fluidics.Fluidra;

public sealed partial class Ampv
{
    /// <summary>Reads as given, in one exchange. The valve refuses a range that touches a hole in its map.</summary>
    public IReadOnlyList<AmpvRegister> ReadRegisters(
        ModbusTable table,
        int register,
        int count = 1,
        CancellationToken cancel = default
    )
    {
        AmpvRawWrite.CheckRange(table, register, count, isWrite: false);
        var wire = Wire(cancel);
        var (start, length) = ((ushort)register, (ushort)count);
        var values = table switch
        {
            ModbusTable.Holding => wire.Master.ReadHoldingRegisters(wire.Unit, start, length).Select(word => (int)word),
            ModbusTable.Input => wire.Master.ReadInputRegisters(wire.Unit, start, length).Select(word => (int)word),
            ModbusTable.Coil => wire.Master.ReadCoils(wire.Unit, start, length).Select(bit => bit ? 1 : 0),
            _ => wire.Master.ReadInputs(wire.Unit, start, length).Select(bit => bit ? 1 : 0),
        };
        return [.. values.Select((value, index) => new AmpvRegister(Name, table, register + index, value))];
    }

    /// <summary>
    /// Writes as given, in one frame, once the values are within the manual's limits. No watchdog guards a Waste that
    /// is asked for this way, and the connection does not follow a new address.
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
        if (
            write.Touches(AmpvMap.WatchdogTime)
            || write.Touches(AmpvMap.WatchdogAction)
            || write.Touches(AmpvMap.Address)
            || write.Touches(AmpvMap.LineSetup)
        )
        {
            ThrowIfGuarding("its watchdog, like its address and line,");
        }

        var wire = write.IsSetting ? Wire(cancel) : Wire(cancel).Once(write.NewAddress);
        if (table == ModbusTable.Coil)
        {
            wire.Master.WriteMultipleCoils(wire.Unit, (ushort)register, [.. values.Select(value => value == 1)]);
        }
        else
        {
            wire.Write((ushort)register, [.. values.Select(value => (ushort)value)]);
        }
    }

    /// <summary>Why the user is asked before this write, if there is a reason. It may read the watchdog.</summary>
    internal string? DangerOf(AmpvRawWrite write, CancellationToken cancel) =>
        write.Danger
        ?? (
            write.ArmsStoredAction && Wire(cancel).ReadWatchdog().Action == AmpvWatchdogAction.Waste
                ? AmpvDangers.WatchdogToWaste
                : null
        );
}
