namespace Fluidics.Modbus;

/// <summary>The four address spaces of a Modbus device.</summary>
public enum ModbusTable
{
    /// <summary>16-bit registers that can be written.</summary>
    Holding,

    /// <summary>16-bit registers that can only be read.</summary>
    Input,

    /// <summary>Bits that can be written.</summary>
    Coil,

    /// <summary>Bits that can only be read.</summary>
    Discrete,
}
