namespace Fluidics.Modbus;

/// <summary>
/// All that a driver knows of Modbus: six functions, under NModbus's method names and arguments, so that it can take
/// over.
/// </summary>
/// <remarks>
/// A failure is a <see cref="FluidException"/>. An exception reply is <see cref="FluidError.DeviceRefused"/>, with its
/// code in decimal as the device code. A read that got no reply is <see cref="FluidError.NoReply"/>, and such a write
/// is <see cref="FluidError.OutcomeUnknown"/> unless it cannot have arrived. Any thread may call.
/// </remarks>
internal interface IModbusMaster
{
    /// <summary>The same master on other terms. It sends nothing.</summary>
    IModbusMaster With(ModbusTerms terms);

    bool[] ReadCoils(byte slaveAddress, ushort startAddress, ushort numberOfPoints);

    bool[] ReadInputs(byte slaveAddress, ushort startAddress, ushort numberOfPoints);

    ushort[] ReadHoldingRegisters(byte slaveAddress, ushort startAddress, ushort numberOfPoints);

    ushort[] ReadInputRegisters(byte slaveAddress, ushort startAddress, ushort numberOfPoints);

    void WriteMultipleCoils(byte slaveAddress, ushort startAddress, bool[] data);

    void WriteMultipleRegisters(byte slaveAddress, ushort startAddress, ushort[] data);
}
