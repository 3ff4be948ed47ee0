using Fluidics.Lines;
using Fluidics.Modbus;
using Fluidics.Simulation.Fluidra;
using Fluidics.Timing;

namespace Fluidics.Tests.Modbus;

/// <summary>
/// A second Modbus master. It has no frames, port or bus: it reaches into a simulated valve's tables.
/// </summary>
internal sealed class DirectMaster(SimulatedAmpv unit, DirectMaster.Script script, ModbusTerms terms) : IModbusMaster
{
    public IModbusMaster With(ModbusTerms terms) => new DirectMaster(unit, script, terms);

    public bool[] ReadCoils(byte slaveAddress, ushort startAddress, ushort numberOfPoints) =>
        [.. Read(slaveAddress, ModbusTable.Coil, startAddress, numberOfPoints).Select(value => value == 1)];

    public bool[] ReadInputs(byte slaveAddress, ushort startAddress, ushort numberOfPoints) =>
        [.. Read(slaveAddress, ModbusTable.Discrete, startAddress, numberOfPoints).Select(value => value == 1)];

    public ushort[] ReadHoldingRegisters(byte slaveAddress, ushort startAddress, ushort numberOfPoints) =>
        Read(slaveAddress, ModbusTable.Holding, startAddress, numberOfPoints);

    public ushort[] ReadInputRegisters(byte slaveAddress, ushort startAddress, ushort numberOfPoints) =>
        Read(slaveAddress, ModbusTable.Input, startAddress, numberOfPoints);

    public void WriteMultipleCoils(byte slaveAddress, ushort startAddress, bool[] data) =>
        Write(slaveAddress, ModbusTable.Coil, startAddress, [.. data.Select(bit => bit ? 1 : 0)]);

    public void WriteMultipleRegisters(byte slaveAddress, ushort startAddress, ushort[] data) =>
        Write(slaveAddress, ModbusTable.Holding, startAddress, [.. data.Select(word => (int)word)]);

    private static FluidException Refused(int code) =>
        new(FluidError.DeviceRefused, "Refused.") { DeviceCode = $"{code}" };

    private ushort[] Read(byte address, ModbusTable table, int start, int count)
    {
        terms.Cancel.ThrowIfCancellationRequested();
        int?[] values = [];
        unit.Touch(() => values = [.. Enumerable.Range(start, count).Select(at => unit.Tables.Read(table, at))]);
        return address == unit.Holding(0)
            ? [.. values.Select(value => (ushort)(value ?? throw Refused(2)))]
            : throw new FluidException(FluidError.NoReply, "Nobody is there.");
    }

    private void Write(byte address, ModbusTable table, int start, int[] values)
    {
        terms.Cancel.ThrowIfCancellationRequested();
        Assert.Equal(unit.Holding(0), address);
        script.Writes.Add((start, terms.MayResend && terms.MayResendWrites));
        byte? refusal = null;
        unit.Touch(() => refusal = unit.Tables.Write(table, start, values));
        if (refusal is { } code)
        {
            throw Refused(code);
        }

        if (start == script.LosesReplyAt)
        {
            throw new FluidException(FluidError.OutcomeUnknown, "The reply was lost.");
        }
    }

    internal sealed class Script
    {
        /// <summary>Where each write went, and whether the driver allowed it to be resent.</summary>
        public List<(int Start, bool MayResend)> Writes { get; } = [];

        public int? LosesReplyAt { get; set; }
    }

    /// <summary>A port that fails the test if the driver so much as opens it.</summary>
    internal sealed class NoPort(Clock clock) : Endpoint("none")
    {
        public override string Key { get; } = Guid.NewGuid().ToString();

        public override Clock Clock => clock;

        public override ILine Open(LineSettings settings, CancellationToken cancel) =>
            throw new InvalidOperationException("The driver went around its Modbus master.");
    }
}
