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
    private bool IsSetting =>
        !(Touches(AmpvMap.Requests) || Touches(AmpvMap.Address) || Touches(AmpvMap.LineSetup) || IsUnlistedCoil);

    /// <summary>The modes that it asks for.</summary>
    private IEnumerable<AmpvMode> Modes =>
        Enumerable
            .Range(0, (int)AmpvMode.InTransit)
            .Select(code => (AmpvMode)code)
            .Where(mode => Sets(AmpvMap.RequestFor(mode)));

    /// <summary>The modes that interlocks judge it by.</summary>
    public PartState[] Visits => [.. Modes.SelectMany(mode => new AmpvModeChange(mode, null).Visits)];

    private bool BeginsWaste => Bit(AmpvRequests.ConfirmWaste) == 1;

    public string? Danger
    {
        get
        {
            string?[] dangers =
            [
                Bit(AmpvRequests.Waste) == 1 || BeginsWaste
                    ? AmpvDangers.Waste + " Asked for this way, no watchdog is set for it."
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

    /// <summary>Why the user is asked first, if there is a reason. It may read the watchdog.</summary>
    public string? DangerOn(AmpvWire wire)
    {
        var armsStoredAction = Holding(AmpvMap.WatchdogTime) > 0 && Holding(AmpvMap.WatchdogAction) is null;
        return Danger
            ?? (
                armsStoredAction && wire.ReadWatchdog().Action == AmpvWatchdogAction.Waste
                    ? AmpvDangers.WatchdogToWaste
                    : null
            );
    }

    /// <summary>What the user may not expect of it, as for the cmdlets that do the same. It may read.</summary>
    public IEnumerable<string> Cautions(Ampv valve, CancellationToken cancel)
    {
        var cautions = new AmpvCautions(valve, cancel);
        var (seconds, setup) = ((ushort?)Holding(AmpvMap.WatchdogTime), (ushort?)Holding(AmpvMap.WatchdogAction));
        if (seconds is null && setup is null)
        {
            var forModes = Modes.SelectMany(cautions.ForMode);
            return BeginsWaste && !valve.Wire(cancel).ReadWatchdog().EndsWaste
                ? forModes.Append(AmpvDangers.NoWatchdog)
                : forModes;
        }

        var stored = valve.Wire(cancel).ReadWatchdog();
        return cautions.ForWatchdog(new(seconds ?? stored.Seconds, setup ?? stored.Setup)) is { } caution
            ? [caution]
            : [];
    }

    /// <summary>Sends it in one frame, unless the state of the valve forbids it. The unit is reserved.</summary>
    public void Send(AmpvWire wire)
    {
        int[] guarded = [AmpvMap.WatchdogTime, AmpvMap.WatchdogAction, AmpvMap.Address, AmpvMap.LineSetup];
        if (guarded.Any(Touches))
        {
            wire.Guard.ThrowIfInWaste(wire, "its watchdog, like its address and line,");
        }

        if (Modes.Any())
        {
            var state = wire.Course.Saw(wire.ReadState());
            if (LeavesPumpHeldOn(state))
            {
                throw new AmpvPumpRelay(wire).HeldOn();
            }

            // What stood behind an earlier Waste must not undo the mode that is asked for now.
            wire.Homing.Settle(wire, state);
        }

        if (BeginsWaste)
        {
            wire.Course.MayLeave(wire.Now);
            wire.Guard.EndBeforeLeaving(wire);
        }

        var sender = IsSetting ? wire : wire.Once((byte?)Holding(AmpvMap.Address));
        if (_isCoil)
        {
            sender.WriteCoils((ushort)_start, [.. _values.Select(value => value == 1)]);
        }
        else
        {
            sender.Write((ushort)_start, [.. _values.Select(value => (ushort)value)]);
        }
    }

    /// <summary>Whether it reaches a holding register, whole or by its coils.</summary>
    public bool Touches(int register) =>
        _isCoil ? _start / 16 <= register && register <= (_start + _values.Count - 1) / 16 : At(register) is not null;

    /// <summary>Whether the pump runs in manual mode once this is written.</summary>
    private bool LeavesPumpHeldOn(AmpvState now)
    {
        var isManual = Bit(AmpvRequests.Manual) is { } manual ? manual == 1 : now.IsManual;
        var isOn = Bit(AmpvRequests.Pump) is { } pump ? pump == 1 : now.IsPumpHeldOn || now.Shows(AmpvRequests.Pump);
        return isManual && isOn;
    }

    private bool Sets(AmpvRequests any) =>
        Enumerable.Range(0, 16).Select(bit => (AmpvRequests)(1 << bit)).Any(bit => any.HasFlag(bit) && Bit(bit) == 1);

    private int? At(int address) =>
        address >= _start && address < _start + _values.Count ? _values[address - _start] : null;

    private int? Holding(int register) => _isCoil ? null : At(register);

    private int? Bit(AmpvRequests bit) =>
        _isCoil ? At(AmpvMap.Coil(bit))
        : At(AmpvMap.Requests) is { } word ? Math.Sign(word & (int)bit)
        : null;
}
