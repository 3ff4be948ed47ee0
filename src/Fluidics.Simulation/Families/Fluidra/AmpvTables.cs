using Fluidics.Fluidra;
using Fluidics.Modbus;
using Fluidics.Simulation.Modbus;

namespace Fluidics.Simulation.Fluidra;

/// <summary>The register map (manual 9). Like the valve, it checks addresses and no values.</summary>
internal sealed class AmpvTables(SimulatedAmpv unit, AmpvMemory memory, AmpvMechanism valve) : IModbusTables
{
    public AmpvMemory Memory => memory;

    private bool ShowsError =>
        valve.HasError || (unit.MaintenanceSetsErrorBit && valve.Active.HasFlag(AmpvAlarms.MaintenanceDue));

    public int? Read(ModbusTable table, int address) =>
        (table, address) switch
        {
            (ModbusTable.Holding, 0x20) => (int)valve.Latched,
            (ModbusTable.Holding, 0x21) => (int)valve.Requests,
            (ModbusTable.Holding, _) when AmpvMemory.Has(address) => memory[address],
            (ModbusTable.Input, 0) => ((int)valve.Mode << 8) | (valve.IsPumpOn ? 0x80 : 0) | (ShowsError ? 1 : 0),
            (ModbusTable.Input, 1) => (int)valve.Active,
            (ModbusTable.Input, 2) => (int)(
                (unit.IsPumpClockOff ? AmpvInputs.None : AmpvInputs.PumpSolenoid)
                | (
                    valve.Mode == AmpvMode.InTransit
                        ? AmpvInputs.DistributorUpSwitch
                        : (AmpvInputs)(1 << (int)valve.Mode)
                )
            ),
            (ModbusTable.Input, 3) => valve.HoursSinceBackwash,
            (ModbusTable.Input, 4) => Math.Max(0, (memory[0x26] * 24) - valve.HoursSinceBackwash),
            (ModbusTable.Input, 5) => valve.HoursSinceWaste,
            (ModbusTable.Input, 6) => unit.TemperatureCelsius,
            (ModbusTable.Coil, >= 0x200 and < 0x220) => (Read(ModbusTable.Holding, address / 16) >> (address % 16)) & 1,
            (ModbusTable.Discrete, < 0x30) => (Read(ModbusTable.Input, address / 16) >> (address % 16)) & 1,
            _ => null,
        };

    public byte? Write(ModbusTable table, int start, int[] values)
    {
        // Each register that the frame reaches, with the bits that it writes there.
        var writes = values
            .Select(
                (value, i) =>
                    table == ModbusTable.Coil
                        ? (Register: (start + i) / 16, Mask: 1 << ((start + i) % 16), Bits: value << ((start + i) % 16))
                        : (Register: start + i, Mask: 0xFFFF, Bits: value)
            )
            .GroupBy(
                part => part.Register,
                (register, parts) =>
                    (Register: register, Mask: parts.Sum(part => part.Mask), Bits: parts.Sum(part => part.Bits))
            )
            .ToList();
        var refusesPorts = unit is { IsFourPort: true, MissingPort: AmpvMissingPort.Refuse };
        if (
            !writes.TrueForAll(write =>
                write.Register is 0x20 or 0x21 || (table == ModbusTable.Holding && AmpvMemory.IsSetting(write.Register))
            )
            || (
                refusesPorts
                && writes.Exists(write =>
                    write.Register == 0x21 && ((AmpvRequests)write.Bits & AmpvMechanism.SixPortOnly) != 0
                )
            )
        )
        {
            return ModbusCodes.IllegalAddress;
        }

        foreach (var (register, mask, bits) in writes)
        {
            if (register == 0x20)
            {
                valve.Latched = (valve.Latched & (AmpvAlarms)(~mask | bits)) | valve.Active;
            }
            else if (register == 0x21)
            {
                valve.Request((AmpvRequests)mask, (AmpvRequests)bits);
            }
            else
            {
                memory[register] = (ushort)bits;
            }
        }

        return null;
    }
}
