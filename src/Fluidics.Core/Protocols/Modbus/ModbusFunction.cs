namespace Fluidics.Modbus;

internal enum ModbusFunction : byte
{
    ReadCoils = 0x01,
    ReadInputs = 0x02,
    ReadHoldingRegisters = 0x03,
    ReadInputRegisters = 0x04,
    WriteMultipleCoils = 0x0F,
    WriteMultipleRegisters = 0x10,
}
