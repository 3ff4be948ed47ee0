using Fluidics.Elveflow;

namespace Fluidics.Simulation.Elveflow;

/// <summary>What <c>SREST!:0</c> clears.</summary>
public enum SequencerResetScope
{
    ChannelInFocus,
    AllChannels,

    /// <summary>The argument is taken for a channel.</summary>
    NamedChannel,
}

/// <summary>What a pressure controller makes of the index in <c>PRESS</c>.</summary>
public enum PressureIndexUse
{
    /// <summary>The index comes first, as in the manual's example.</summary>
    Required,

    /// <summary>There is no index, and a field too many is refused.</summary>
    Refused,

    /// <summary>There is no index, and a field too many is ignored: the index is taken for the pressure.</summary>
    Ignored,
}

public sealed partial class SimulatedControlCenter
{
    /// <summary>Whether <c>VALVE</c> counts the valves from 0, or from 1.</summary>
    public bool ValvesCountFromZero { get; set; } = true;

    /// <summary>Whether <c>VALVE</c> counts from 1, but accepts channel 0 and does nothing with it.</summary>
    public bool ToleratesChannelZero { get; set; }

    /// <summary>Whether <c>DEVSN</c> gets no reply at all. The serial number is then read with <c>DEVS</c>.</summary>
    public bool LeavesDevsnUnanswered { get; set; }

    /// <summary>The module whose serial number <c>GETSN</c> lists with a character missing.</summary>
    public string? ModuleWithOddSerial { get; set; }

    /// <summary>Whether the serial number is read with <c>DEVS</c>, or with <c>DEVSN</c>.</summary>
    public bool HasShortSerialCommand { get; set; }

    /// <summary>Whether <c>GETSN</c> lists four connectors, or five.</summary>
    public bool ListsFourConnectors { get; set; }

    /// <summary>Whether an empty connector's serial number is six letters F, or eight.</summary>
    public bool HasShortEmptySerial { get; set; }

    public bool RoutedRepliesRepeatSerial { get; set; }

    public bool PressureRepliesRepeatIndex { get; set; } = true;

    public PressureIndexUse PressureIndex { get; set; }

    /// <summary>Whether the reply to <c>PRESS!</c> gives the measured pressure, or the one asked for.</summary>
    public bool PressureWritesEchoReading { get; set; }

    /// <summary>How long <c>EEPRS</c> takes. Nothing is answered meanwhile.</summary>
    public TimeSpan SaveTime { get; set; }

    /// <summary>Whether a channel with no name gives ten FF bytes, as erased memory does.</summary>
    public bool BlankNamesAreErased { get; set; }

    /// <summary>Whether the reply to <c>SEQCD!</c> carries a question mark.</summary>
    public bool StateRepliesHaveQueryMark { get; set; } = true;

    /// <summary>Whether the replies to <c>S_A_I</c> and <c>S_A_C</c> have an error code.</summary>
    public bool StepRepliesHaveCode { get; set; }

    /// <summary>Whether <c>S_A_C</c> takes the command before the serial number.</summary>
    public bool StepCommandComesFirst { get; set; }

    /// <summary>Whether <c>S_A_C</c> stores whatever it is given, even with its fields in the wrong order.</summary>
    public bool StepCommandsAreUnchecked { get; set; }

    /// <summary>Whether <c>SREAD</c> ends in six integers, or five.</summary>
    public bool RowsHaveSixIntegers { get; set; }

    public bool ErrorRepliesRepeatIndex { get; set; }

    /// <summary>Whether waits, counts and timeouts above 65,535 wrap round.</summary>
    public bool NumbersHave16Bits { get; set; }

    /// <summary>The most steps that a channel takes.</summary>
    public int Capacity { get; set; } = SequencerLimits.Steps;

    public SequencerResetScope ResetScope { get; set; }

    /// <summary>Whether a GOTO that has been skipped jumps again when it is next reached.</summary>
    public bool GotoCountsAfresh { get; set; }

    /// <summary>Whether an IF waits up to its timeout for the condition to hold, or decides at once.</summary>
    public bool IfWaitsForItsCondition { get; set; } = true;

    /// <summary>Whether <c>RESET</c> also restarts the modules, as a power cut does.</summary>
    public bool ResetReachesModules { get; set; }

    private protected override int ValveOneChannel => ValvesCountFromZero && !ToleratesChannelZero ? 0 : 1;

    private protected override bool HasIdleChannel => ToleratesChannelZero;

    private protected override string SerialNumberCommand =>
        HasShortSerialCommand || LeavesDevsnUnanswered ? "DEVS" : "DEVSN";
}
