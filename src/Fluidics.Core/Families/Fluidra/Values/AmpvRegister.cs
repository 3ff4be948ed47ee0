using Fluidics.Modbus;

namespace Fluidics.Fluidra;

/// <summary>One register or bit, as read.</summary>
public sealed class AmpvRegister
{
    internal AmpvRegister(string device, ModbusTable table, int register, int value) =>
        (Device, Table, Register, Value) = (device, table, register, value);

    public string Device { get; }

    public ModbusTable Table { get; }

    /// <summary>Its address on the wire and in the manual, counted from 0.</summary>
    public int Register { get; }

    /// <summary>0 to 65535; 0 or 1 for a bit.</summary>
    public int Value { get; }
}
