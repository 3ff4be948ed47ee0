using Fluidics.Modbus;

namespace Fluidics.Simulation.Modbus;

/// <summary>A device's registers, as a Modbus server sees them.</summary>
internal interface IModbusTables
{
    /// <summary>Null for an address that the device lacks.</summary>
    int? Read(ModbusTable table, int address);

    /// <summary>All or nothing. Returns the exception code of a refusal.</summary>
    byte? Write(ModbusTable table, int start, int[] values);
}

/// <summary>Answers functions 1 to 4, 15 and 16, and refuses the rest with the standard's exceptions 1 to 3.</summary>
internal static class ModbusServer
{
    /// <summary>The function code and the data of the reply to a valid frame.</summary>
    public static byte[] Answer(IModbusTables tables, byte[] frame) =>
        (ModbusFunction)frame[1] switch
        {
            ModbusFunction.ReadCoils => Read(tables, ModbusTable.Coil, frame),
            ModbusFunction.ReadInputs => Read(tables, ModbusTable.Discrete, frame),
            ModbusFunction.ReadHoldingRegisters => Read(tables, ModbusTable.Holding, frame),
            ModbusFunction.ReadInputRegisters => Read(tables, ModbusTable.Input, frame),
            ModbusFunction.WriteMultipleCoils => Write(tables, ModbusTable.Coil, frame),
            ModbusFunction.WriteMultipleRegisters => Write(tables, ModbusTable.Holding, frame),
            _ => Refuse(frame, ModbusCodes.IllegalFunction),
        };

    private static byte[] Read(IModbusTables tables, ModbusTable table, byte[] frame)
    {
        var count = ModbusFrame.Word(frame, 4);
        if (count < 1 || count > ModbusFrame.MostItems(table, isWrite: false))
        {
            return Refuse(frame, ModbusCodes.IllegalValue);
        }

        var values = Enumerable
            .Range(ModbusFrame.Word(frame, 2), count)
            .Select(address => tables.Read(table, address))
            .ToArray();
        if (values.Contains(null))
        {
            return Refuse(frame, ModbusCodes.IllegalAddress);
        }

        var data = table is ModbusTable.Coil or ModbusTable.Discrete
            ? ModbusFrame.PackBits(Array.ConvertAll(values, value => value == 1))
            : ModbusFrame.PackWords(Array.ConvertAll(values, value => (ushort)value!.Value));
        return [frame[1], (byte)data.Length, .. data];
    }

    private static byte[] Write(IModbusTables tables, ModbusTable table, byte[] frame)
    {
        var count = ModbusFrame.Word(frame, 4);
        if (
            count < 1
            || count > ModbusFrame.MostItems(table, isWrite: true)
            || frame[6] != (table == ModbusTable.Coil ? (count + 7) / 8 : count * 2)
        )
        {
            return Refuse(frame, ModbusCodes.IllegalValue);
        }

        var values =
            table == ModbusTable.Coil
                ? Array.ConvertAll(ModbusFrame.UnpackBits(frame, 7, count), bit => bit ? 1 : 0)
                : Array.ConvertAll(ModbusFrame.UnpackWords(frame, 7, count), word => (int)word);
        return tables.Write(table, ModbusFrame.Word(frame, 2), values) is { } code
            ? Refuse(frame, code)
            : [.. frame.Skip(1).Take(5)];
    }

    private static byte[] Refuse(byte[] frame, byte code) => [(byte)(frame[1] | ModbusFrame.ExceptionFlag), code];
}
