using Fluidics.Modbus;
using Fluidics.Simulation.Modbus;

namespace Fluidics.Simulation.Fluidra;

/// <summary>
/// A salt chlorinator of the valve's maker, as far as a search meets it: the same identity and watchdog registers, and
/// its own beyond them. It takes any write to a register that it has.
/// </summary>
internal sealed class ChlorinatorTables(SimulatedAmpv unit, AmpvMemory memory) : IModbusTables
{
    // Its status (electrolysis on, direct polarity), production in g/h and in per cent, set point, pH and ORP.
    private static readonly Dictionary<int, int> Inputs = new()
    {
        [0x00] = 0x0022,
        [0x05] = 12,
        [0x06] = 80,
        [0x07] = 80,
        [0x0A] = 720,
        [0x0F] = 750,
    };

    // The set points for production, pH and ORP.
    private readonly Dictionary<int, int> _settings = new()
    {
        [0x41] = 80,
        [0x57] = 720,
        [0x87] = 750,
    };

    private int? Hole => unit.Sibling == AmpvSibling.ChlorinatorWithoutHoles ? 0 : null;

    public int? Read(ModbusTable table, int address) =>
        table switch
        {
            ModbusTable.Holding when IsShared(address) => memory[address],
            ModbusTable.Holding when _settings.TryGetValue(address, out var setting) => setting,
            ModbusTable.Input when address <= 0x11 => Inputs.TryGetValue(address, out var input) ? input : 0,
            _ => Hole,
        };

    public byte? Write(ModbusTable table, int start, int[] values)
    {
        if (Enumerable.Range(start, values.Length).Any(address => Read(table, address) is null))
        {
            return ModbusCodes.IllegalAddress;
        }

        for (var i = 0; i < values.Length && table == ModbusTable.Holding; i++)
        {
            if (IsShared(start + i))
            {
                memory[start + i] = (ushort)values[i];
            }
            else
            {
                _settings[start + i] = values[i];
            }
        }

        return null;
    }

    private static bool IsShared(int register) => register is <= 0x0C or 0x10 or 0x11;
}
