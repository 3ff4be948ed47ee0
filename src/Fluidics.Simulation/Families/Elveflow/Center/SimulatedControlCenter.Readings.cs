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

public sealed partial class SimulatedControlCenter
{
    /// <summary>Whether <c>VALVE</c> counts the valves from 0, or from 1.</summary>
    public bool ValvesCountFromZero { get; set; } = true;

    /// <summary>Whether the serial number is read with <c>DEVS</c>, or with <c>DEVSN</c>.</summary>
    public bool HasShortSerialCommand { get; set; }

    /// <summary>Whether <c>GETSN</c> lists four connectors, or five.</summary>
    public bool ListsFourConnectors { get; set; }

    /// <summary>Whether an empty connector's serial number is six letters F, or eight.</summary>
    public bool HasShortEmptySerial { get; set; }

    public bool RoutedRepliesRepeatSerial { get; set; }

    public bool PressureRepliesRepeatIndex { get; set; } = true;

    /// <summary>Whether the reply to <c>SEQCD!</c> carries a question mark.</summary>
    public bool StateRepliesHaveQueryMark { get; set; } = true;

    /// <summary>Whether the replies to <c>S_A_I</c> and <c>S_A_C</c> have an error code.</summary>
    public bool StepRepliesHaveCode { get; set; }

    /// <summary>Whether <c>S_A_C</c> takes the command before the serial number.</summary>
    public bool StepCommandComesFirst { get; set; }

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

    private protected override int ValveOneChannel => ValvesCountFromZero ? 0 : 1;

    private protected override string SerialNumberCommand => HasShortSerialCommand ? "DEVS" : "DEVSN";
}
