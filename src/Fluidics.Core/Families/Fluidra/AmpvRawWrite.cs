using Fluidics.Modbus;

namespace Fluidics.Fluidra;

/// <summary>A checked write by register number, and what it reaches.</summary>
internal sealed class AmpvRawWrite
{
    private readonly bool _isCoil;
    private readonly int _start;
    private readonly IReadOnlyList<int> _values;

    public AmpvRawWrite(ModbusTable table, int start, IReadOnlyList<int> values)
    {
        CheckRange(table, start, values.Count, isWrite: true);
        (_isCoil, _start, _values) = (table == ModbusTable.Coil, start, values);
        for (var i = 0; i < values.Count; i++)
        {
            _ = _isCoil
                ? Require.Range(values[i], 0, 1, $"For coil {ModbusText.Hex(start + i)}, Value")
                : AmpvMap.Check(start + i, values[i], $"For register {ModbusText.Hex(start + i)}, Value");
        }
    }

    /// <summary>Whether sending it twice is the same as once.</summary>
    public bool IsSetting =>
        !(Touches(AmpvMap.Requests) || Touches(AmpvMap.Address) || Touches(AmpvMap.LineSetup) || IsUnlistedCoil);

    public byte? NewAddress => (byte?)Holding(AmpvMap.Address);

    public bool ArmsStoredAction => Holding(AmpvMap.WatchdogTime) > 0 && Holding(AmpvMap.WatchdogAction) is null;

    public string? Danger
    {
        get
        {
            string?[] dangers =
            [
                Bit(AmpvRequests.Waste) == 1 || Bit(AmpvRequests.ConfirmWaste) == 1
                    ? AmpvDangers.Waste + " Asked for this way, no watchdog guards it."
                    : null,
                Holding(AmpvMap.WatchdogAction) == (int)AmpvWatchdogAction.Waste ? AmpvDangers.WatchdogToWaste : null,
                Holding(AmpvMap.Address) is not null
                    ? AmpvDangers.Address + " Nor will this connection: Set-AmpvAddress follows it."
                    : null,
                Holding(AmpvMap.LineSetup) is not null
                    ? AmpvDangers.Line + " Nor will this connection: Set-AmpvCommunication follows it."
                    : null,
                Bit(AmpvRequests.Manual) is not null || Bit(AmpvRequests.Pump) == 1
                    ? "This sets manual mode or the pump relay. " + AmpvDangers.Manual
                    : null,
                IsUnlistedCoil
                    ? "The manual lists only coils 0x200 to 0x21F. "
                        + "Others may be bits of the address, the line settings or the watchdog."
                    : null,
            ];
            return string.Join(" ", dangers.OfType<string>()) is { Length: > 0 } all ? all : null;
        }
    }

    private bool IsUnlistedCoil =>
        _isCoil && (_start < AmpvMap.AlarmCoils || _start + _values.Count > AmpvMap.RequestCoils + 16);

    public static void CheckRange(ModbusTable table, int start, int count, bool isWrite)
    {
        if (Require.Defined(table, "Table") is ModbusTable.Input or ModbusTable.Discrete && isWrite)
        {
            throw Require.Invalid($"The {table} table can only be read. Give -Table Holding or Coil.");
        }

        Require.Range(start, 0, ushort.MaxValue, "Register");
        Require.Range(
            count,
            1,
            Math.Min(ModbusFrame.MostItems(table, isWrite), 0x10000 - start),
            isWrite ? "The number of values" : "Count"
        );
    }

    /// <summary>Whether it reaches a holding register, whole or by its coils.</summary>
    public bool Touches(int register) =>
        _isCoil ? _start / 16 <= register && register <= (_start + _values.Count - 1) / 16 : At(register) is not null;

    private int? At(int address) =>
        address >= _start && address < _start + _values.Count ? _values[address - _start] : null;

    private int? Holding(int register) => _isCoil ? null : At(register);

    private int? Bit(AmpvRequests bit) =>
        _isCoil ? At(AmpvMap.Coil(bit))
        : At(AmpvMap.Requests) is { } word ? Math.Sign(word & (int)bit)
        : null;
}
