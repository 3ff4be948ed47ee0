using Fluidics.Hamilton;

namespace Fluidics.Simulation.Hamilton;

/// <summary>
/// The firmware behind every protocol: it takes command strings and answers them (manual chapters 5 and 6, glossary).
/// </summary>
internal sealed partial class MvpMachine(SimulatedMvp unit, int address, TimeSpan start)
{
    private const int FullSyringe = 3000;

    private readonly bool[] _inputs = [true, true];
    private MvpInstruction[] _buffer = [];
    private TimeSpan _deafUntil;
    private MvpError _oldError;

    public MvpValve Valve { get; } = new(unit);

    /// <summary>The time that it has been run up to.</summary>
    public TimeSpan Now { get; private set; } = start;

    public MvpInstruction[][] Slots { get; } = [.. Enumerable.Repeat<MvpInstruction[]>([], 15)];

    public MvpError Error { get; private set; }

    public int Outputs { get; private set; }

    public bool HasFactors { get; private set; } = true;

    public long RunCount { get; private set; }

    public long ResetCount { get; private set; }

    /// <summary>Counts resets and power cuts. The interfaces forget what they knew at each.</summary>
    public int Life { get; private set; }

    public int SyringePosition => Tally.Initializations == 0 ? FullSyringe : 0;

    public bool IsAwake => Now >= _deafUntil;

    public MvpAnswer Status => new(IsRunning && !(IsHalted && unit.IsReadyWhileHalted), ShownError);

    public string Fingerprint =>
        $"{Setup}, {Error}, buffer {string.Concat(_buffer)} at {_run.Next}, "
        + $"running {IsRunning}, {Tally}, runs {RunCount}, resets {ResetCount}, "
        + $"slots {string.Join("|", Slots.Select(slot => string.Concat(slot)))}";

    private MvpError ShownError =>
        Error == MvpError.None && IsRunning && unit.ShowsOldErrorWhileBusy ? _oldError : Error;

    private (int, MvpValveType, MvpValveCondition, MvpOutputSide, int, bool) Setup =>
        (Valve.AngleAt(Now), Valve.Type, Valve.Condition, Valve.Side, Outputs, HasFactors);

    public bool Input(int number) => _inputs[number - 1];

    public void SetInput(int number, bool isHigh)
    {
        var falls = _inputs[number - 1] && !isHigh;
        _inputs[number - 1] = isHigh;
        if (falls && IsHalted && (_haltedFor == 0 || _haltedFor == number))
        {
            Resume();
        }
    }

    public MvpAnswer Take(string text)
    {
        if (unit.IsSyringePump && text == "?")
        {
            return Status with { Data = Numbers.Format(SyringePosition) };
        }

        var command = MvpParser.Parse(text);
        var problem = command.Errors.Select(error => error.UnitError).FirstOrDefault(error => error != MvpError.None);
        if (command.Kind == MvpStringKind.Query)
        {
            Error = unit.KeepsQueryError && problem != MvpError.None && !IsRunning ? problem : Error;
            return problem == MvpError.None ? Answer(command.Instructions[0]) : Status with { Error = problem };
        }

        if (command.Kind == MvpStringKind.Terminate)
        {
            Terminate();
            return Status;
        }

        if (Status.IsBusy && !(IsHalted && command.Kind == MvpStringKind.Control))
        {
            return new MvpAnswer(IsBusy: true, MvpError.Busy);
        }

        (_oldError, Error) = (Error, problem);
        if (problem == MvpError.None)
        {
            Load(command);
        }

        return unit.OnlyQTellsStatus ? new MvpAnswer(IsBusy: false, MvpError.None) : Status;
    }

    public void PowerUp(TimeSpan bootTime)
    {
        Valve.Freeze(Now);
        (Valve.Type, Valve.Condition, Valve.Side) = (
            Valve.SwitchedType,
            MvpValveCondition.NotInitialized,
            MvpOutputSide.Right
        );
        (Error, Outputs, HasFactors, _deafUntil) = (MvpError.None, 0, true, Now + bootTime);
        _oldError = MvpError.None;
        Life++;

        // Appendix D: switch F runs a self-test instead, which the manual does not describe.
        _buffer = unit.AutoStart && address < Slots.Length ? Slots[address] : [];
        Rewind();
        if (_buffer.Length > 0)
        {
            (_activity, _until) = (Activity.Waiting, _deafUntil);
        }
    }

    private void Load(MvpCommandString command)
    {
        if (command.Kind == MvpStringKind.Actions)
        {
            _buffer = [.. command.Instructions.Where(step => !step.IsControl)];
        }

        if (command.Kind == MvpStringKind.Actions || command.Instructions[0].Letter == 'X')
        {
            Rewind();
        }

        if (command.EndsInControl)
        {
            RunCount++;
            Resume();
        }
    }

    private MvpAnswer Answer(MvpInstruction query)
    {
        var status = Status;
        if (query.Letter == 'Q')
        {
            Error = unit.ErrorClearsWhenRead ? MvpError.None : Error;
            return status;
        }

        status = unit.OnlyQTellsStatus ? new MvpAnswer(IsBusy: false, MvpError.None) : status;
        var isExtended = query is { Letter: '?', Value: >= 20000 };
        var isLost = Valve.Condition.HasFlag(MvpValveCondition.NotInitialized);
        if (
            isExtended
            && (!HasFactors || (unit.HasNoDataAfterPowerUp && Valve.Condition == MvpValveCondition.NotInitialized))
        )
        {
            return status with { Error = HasFactors ? MvpError.None : MvpError.InvalidCommand };
        }

        return status with
        {
            Data = query.Letter switch
            {
                '&' => unit.IsSyringePump ? "PSD4 simulator 1.0.0" : "MVP4 simulator 1.0.0",
                '#' => "5A3C",
                'F' => _run.IsOver ? "0" : "1",
                _ => Numbers.Format(
                    query.Value switch
                    {
                        13 or 14 => Input(query.Value - 12) ? 1 : 0,
                        20000 => (int)(Valve.Condition | (Now < Valve.Arrival ? MvpValveCondition.Busy : 0)),
                        21000 => (int)Valve.Type,
                        23000 => isLost ? 0 : Valve.Logical(Now),
                        24000 => isLost ? 0 : Valve.Position(Now) ?? 0,
                        25000 => isLost ? 0 : Valve.AngleAt(Now),
                        37000 => Outputs,
                        _ => 255,
                    }
                ),
            },
        };
    }
}
