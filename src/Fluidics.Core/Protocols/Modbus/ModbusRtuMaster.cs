using Fluidics.Lines;

namespace Fluidics.Modbus;

/// <summary>Modbus RTU on the shared bus, for the length of one call.</summary>
/// <param name="Writes">Whether its writes may be sent again when no reply comes.</param>
/// <param name="Resends">Overrides the connection's count for what may be resent.</param>
/// <param name="AlsoFrom">A second address that may answer a write.</param>
internal sealed record ModbusRtuMaster(
    DeviceLink Link,
    CancellationToken Cancel,
    Effect Writes = Effect.Setting,
    int? Resends = null,
    byte? AlsoFrom = null
) : IModbusMaster
{
    /// <summary>The least quiet between frames: 3.5 characters of 11 bits, and never under 1.75 ms.</summary>
    public static TimeSpan Silence(LineSettings line) => Durations.Seconds(Math.Max(3.5 * 11 / line.BaudRate, 0.00175));

    /// <summary>The most items that fit one frame.</summary>
    public static int MostItems(ModbusTable table, bool isWrite) =>
        table is ModbusTable.Holding or ModbusTable.Input ? (isWrite ? 123 : 125) : (isWrite ? 1968 : 2000);

    public bool[] ReadCoils(byte slaveAddress, ushort startAddress, ushort numberOfPoints) =>
        ModbusFrame.UnpackBits(
            Send(ModbusRequest.Read(slaveAddress, ModbusFunction.ReadCoils, startAddress, numberOfPoints)),
            3,
            numberOfPoints
        );

    public bool[] ReadInputs(byte slaveAddress, ushort startAddress, ushort numberOfPoints) =>
        ModbusFrame.UnpackBits(
            Send(ModbusRequest.Read(slaveAddress, ModbusFunction.ReadInputs, startAddress, numberOfPoints)),
            3,
            numberOfPoints
        );

    public ushort[] ReadHoldingRegisters(byte slaveAddress, ushort startAddress, ushort numberOfPoints) =>
        ModbusFrame.UnpackWords(
            Send(ModbusRequest.Read(slaveAddress, ModbusFunction.ReadHoldingRegisters, startAddress, numberOfPoints)),
            3,
            numberOfPoints
        );

    public ushort[] ReadInputRegisters(byte slaveAddress, ushort startAddress, ushort numberOfPoints) =>
        ModbusFrame.UnpackWords(
            Send(ModbusRequest.Read(slaveAddress, ModbusFunction.ReadInputRegisters, startAddress, numberOfPoints)),
            3,
            numberOfPoints
        );

    public void WriteMultipleCoils(byte slaveAddress, ushort startAddress, bool[] data) =>
        Send(
            ModbusRequest.Write(
                slaveAddress,
                ModbusFunction.WriteMultipleCoils,
                startAddress,
                data.Length,
                ModbusFrame.PackBits(data),
                Writes,
                AlsoFrom
            )
        );

    public void WriteMultipleRegisters(byte slaveAddress, ushort startAddress, ushort[] data) =>
        Send(
            ModbusRequest.Write(
                slaveAddress,
                ModbusFunction.WriteMultipleRegisters,
                startAddress,
                data.Length,
                ModbusFrame.PackWords(data),
                Writes,
                AlsoFrom
            )
        );

    private byte[] Send(ModbusRequest request)
    {
        request.Line = Link.Bus.Port.Settings;
        return Link.Exchange(request, Cancel, request.Effect == Effect.Action ? 0 : Resends);
    }
}
