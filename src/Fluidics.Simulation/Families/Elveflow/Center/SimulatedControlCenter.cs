using Fluidics;
using Fluidics.Elveflow;
using Fluidics.Lines;
using Fluidics.Simulation.Elveflow;

[assembly: Register(typeof(ControlCenterModel))]

namespace Fluidics.Simulation.Elveflow;

/// <summary>
/// A simulated Control Center. It starts with pressure controller 48V200, and hub X00008 with sensor hub S00176 and
/// Valve Hub V00001.
/// </summary>
public sealed partial class SimulatedControlCenter : SimulatedElveflowDevice
{
    private bool _isSoftReset;

    internal SimulatedControlCenter(SimulatedWire wire, string serialNumber, LineSettings line)
        : base(wire, line, "MOTHERCARD", serialNumber, "v01.00.00", SequencerLimits.Valves)
    {
        Engine = new SequencerEngine(this);
        _modules.AddRange([
            new(this, "X00008", 6, serialNumber, 1),
            new(this, "48V200", 7, serialNumber, 2),
            new(this, "S00176", 8, "X00008", 1),
            new(this, "V00001", 9, "X00008", 2),
        ]);
    }

    public ValueList<SimulatedChannel> Channels =>
        Look(() =>
            new ValueList<SimulatedChannel>(
                Engine.Channels.Select((run, channel) => new SimulatedChannel(channel, run, Engine.Now))
            )
        );

    /// <summary>The channel that sequencer commands act on.</summary>
    public int Focus { get; private set; }

    /// <summary>How often a program has been written to the memory that outlasts a power cut.</summary>
    public int SaveCount { get; private set; }

    internal SequencerEngine Engine { get; }

    internal override string Fingerprint =>
        $"{base.Fingerprint}, focus {Focus}, saves {SaveCount}, "
        + $"{string.Join(", ", _modules.Select(module => module.Fingerprint))}, "
        + string.Join(
            ", ",
            Engine.Channels.Select(run =>
                $"{run.Name} {run.State} {run.RunAtStartup} {run.Steps.Count} {run.Appends} {run.Starts}"
            )
        );

    private ChannelRun InFocus => Engine.Channels[Focus];

    internal override void RunUntil(TimeSpan now) => Engine.RunUntil(StepValues.Milliseconds(now));

    internal override void PowerUp()
    {
        base.PowerUp();
        if (!_isSoftReset || ResetReachesModules)
        {
            _modules.ForEach(module => module.PowerUp());
        }

        (Focus, _isSoftReset) = (0, false);
        foreach (var run in Engine.Channels)
        {
            run.Restore();
            run.SetState(run.RunAtStartup ? SequencerState.Run : SequencerState.Stop, Engine.Now);
        }
    }

    internal override ElveflowAnswer? Execute(ElveflowCommand command)
    {
        _isSoftReset = command is { Target: null, Name: "RESET", Mark: "", Arguments: [] };
        return command switch
        {
            { Target: { } target } => Route(target, command with { Target = null }),
            { Mark: "" } => base.Execute(command),
            { Name: "DEVSN" } when LeavesDevsnUnanswered => null,
            { Name: "GETSN" } => ReadOnly(command, ModuleList(SerialNumber)),
            { Name: "SCHAN" } => Choose(command),
            { Name: "SEQCD" } => State(command),
            { Name: "SEQST" } => ReadOnly(
                command,
                Number(InFocus.Current, 5),
                Number(InFocus.Steps.Count, 3),
                Number(Math.Min(InFocus.ErrorCount, 999_999_999), 9),
                Number(InFocus.Elapsed(Engine.Now), 12)
            ),
            { Name: ['S', '_', 'A', '_', _], IsWrite: true } => Append(command),
            { Name: "SREST", IsWrite: true } => ResetSequencer(command),
            { Name: "SREAD" or "SGETE", IsWrite: true } => ElveflowAnswer.Locked,
            { Name: "SREAD", Arguments: [_] } when command.Integer(0) is { } step && step < InFocus.Steps.Count =>
                ElveflowAnswer.Ok([Number(step, 3), .. InFocus.Steps[step].Row(RowsHaveSixIntegers ? 6 : 5)]),
            { Name: "SGETE", Arguments: [_] } when command.Integer(0) is { } index && index < InFocus.Errors.Count =>
                Error(index),
            { Name: "EEPRS", Arguments: [] } => Store(command),
            { Name: "STARS" } => Startup(command),
            { Name: "NAMES" } => Rename(command),
            _ => base.Execute(command),
        };
    }

    private static string Number(long value, int digits) => Numbers.Format(value, new string('0', digits));

    private static bool HasItsArgument(ElveflowCommand command) =>
        command.Arguments.Length == (command.IsWrite ? 1 : 0);

    private ElveflowAnswer? Route(string target, ElveflowCommand command) =>
        (command.Mark.Length == 0 ? Find(target)?.Execute(command) : Deliver(target, command)) is { } answer
            ? answer with
            {
                From = RoutedRepliesRepeatSerial ? target : null,
            }
            : null;

    private ElveflowAnswer Choose(ElveflowCommand command)
    {
        if (!HasItsArgument(command) || (command.IsWrite ? command.Integer(0) : Focus) is not { } channel)
        {
            return ElveflowAnswer.Impossible;
        }

        Focus = channel < SequencerLimits.Channels ? channel : Focus;
        return channel == Focus
            ? ElveflowAnswer.Ok(Number(Focus, 3), Number(InFocus.Steps.Count, 3))
            : ElveflowAnswer.WrongChannel;
    }

    private ElveflowAnswer State(ElveflowCommand command)
    {
        if (
            !HasItsArgument(command)
            || (command.IsWrite ? command.Integer(0) : (int)InFocus.State) is not (<= 2 and var state)
        )
        {
            return ElveflowAnswer.Impossible;
        }

        InFocus.SetState((SequencerState)state, Engine.Now);
        return ElveflowAnswer.Ok(Number(state, 2)) with { Mark = StateRepliesHaveQueryMark ? "?" : null };
    }

    private ElveflowAnswer Append(ElveflowCommand command)
    {
        if (InFocus.Steps.Count >= Capacity || StoredStep.Parse(command, this) is not { } step)
        {
            return ElveflowAnswer.Impossible;
        }

        InFocus.Append(step);
        return new ElveflowAnswer(
            StepRepliesHaveCode || command.Name is not ("S_A_I" or "S_A_C") ? ElveflowReply.Success : null,
            step.Echo(command, InFocus.Steps.Count)
        );
    }

    private ElveflowAnswer ResetSequencer(ElveflowCommand command)
    {
        if (
            command.Arguments.Length > 1
            || (command.Arguments.Length == 0 ? 0 : command.Integer(0))
                is not (< SequencerLimits.Channels and var named)
        )
        {
            return ElveflowAnswer.Impossible;
        }

        Array.ForEach(
            ResetScope == SequencerResetScope.AllChannels
                ? Engine.Channels
                : [Engine.Channels[ResetScope == SequencerResetScope.NamedChannel ? named : Focus]],
            run => run.Clear()
        );
        return ElveflowAnswer.Ok();
    }

    private ElveflowAnswer Error(int index)
    {
        var (code, step, elapsed, at) = InFocus.Errors[index];
        string[] values =
        [
            code,
            Number(step, 3),
            Number(elapsed, 10),
            Number(at / 3_600_000, 2),
            Number(at / 60_000 % 60, 2),
            Number(at / 1000 % 60, 2),
        ];
        return ElveflowAnswer.Ok(ErrorRepliesRepeatIndex ? [Number(index, 3), .. values] : values);
    }

    private ElveflowAnswer Store(ElveflowCommand command)
    {
        if (command.IsWrite)
        {
            InFocus.Save();
            SaveCount++;
        }
        else
        {
            InFocus.Restore();
        }

        return ElveflowAnswer.Ok() with
        {
            WorkTime = SaveTime,
        };
    }

    private ElveflowAnswer Startup(ElveflowCommand command)
    {
        if (!HasItsArgument(command) || (command.IsWrite && command.Integer(0) is not (0 or 1)))
        {
            return ElveflowAnswer.Impossible;
        }

        InFocus.RunAtStartup = command.IsWrite ? command.Integer(0) == 1 : InFocus.RunAtStartup;
        return ElveflowAnswer.Ok(InFocus.RunAtStartup ? "01" : "00");
    }

    private ElveflowAnswer Rename(ElveflowCommand command)
    {
        if (!HasItsArgument(command) || command.Arguments is [{ Length: > 10 }])
        {
            return ElveflowAnswer.Impossible;
        }

        InFocus.Name = command.IsWrite ? command.Arguments[0] : InFocus.Name;
        return ElveflowAnswer.Ok(
            InFocus.Name.Length == 0 && BlankNamesAreErased ? new string('\xFF', 10) : InFocus.Name
        );
    }
}

internal sealed class ControlCenterModel : SimulatorModel
{
    public override DeviceType Type => DeviceType.ControlCenter;

    public override SimulatedDevice AddUnit(SimulatedWire wire, ConnectionOptions unit, LineSettings line) =>
        wire.Attach(new SimulatedControlCenter(wire, unit.SerialNumber ?? "M00072", line));
}
