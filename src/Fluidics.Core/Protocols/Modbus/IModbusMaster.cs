namespace Fluidics.Modbus;

/// <summary>
/// The six Modbus functions in use, under NModbus's method names and arguments, so that it can take over.
/// </summary>
internal interface IModbusMaster
{
    bool[] ReadCoils(byte slaveAddress, ushort startAddress, ushort numberOfPoints);

    bool[] ReadInputs(byte slaveAddress, ushort startAddress, ushort numberOfPoints);

    ushort[] ReadHoldingRegisters(byte slaveAddress, ushort startAddress, ushort numberOfPoints);

    ushort[] ReadInputRegisters(byte slaveAddress, ushort startAddress, ushort numberOfPoints);

    void WriteMultipleCoils(byte slaveAddress, ushort startAddress, bool[] data);

    void WriteMultipleRegisters(byte slaveAddress, ushort startAddress, ushort[] data);
}
