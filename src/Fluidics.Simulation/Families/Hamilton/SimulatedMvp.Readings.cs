using Fluidics.Hamilton;

namespace Fluidics.Simulation.Hamilton;

// The readings of what the manual leaves open, and the faults that only this unit can have.
public sealed partial class SimulatedMvp
{
    /// <summary>Whether FF comes before a Standard reply, as public drivers report.</summary>
    public bool SendsFFInStandard { get; set; } = true;

    public bool SendsFFInTerminal { get; set; }

    /// <summary>Whether only the reply to Q shows the true busy bit and the error of a command string.</summary>
    public bool OnlyQTellsStatus { get; set; }

    /// <summary>Whether an error goes once Q has shown it, rather than with the next command string.</summary>
    public bool ErrorClearsWhenRead { get; set; }

    /// <summary>Whether an error still shows while the next command string runs, and goes only at its end.</summary>
    public bool ShowsOldErrorWhileBusy { get; set; }

    /// <summary>Whether the error of a refused query stays in the status, as that of a command string does.</summary>
    public bool KeepsQueryError { get; set; }

    /// <summary>The error for a move before initializing, which the manual lacks.</summary>
    public MvpError UninitializedError { get; set; } = MvpError.InitializationError;

    /// <summary>
    /// Whether the valve queries give no error and no data between a power-up and the first initialization.
    /// </summary>
    public bool HasNoDataAfterPowerUp { get; set; }

    /// <summary>Whether Q says ready while an H waits.</summary>
    public bool IsReadyWhileHalted { get; set; }

    public bool AnswersReset { get; set; } = true;

    /// <summary>Whether a six-way valve has its ports 60 degrees apart, or 45 as the manual has it.</summary>
    public bool SixWayPortsAre60Apart { get; set; } = true;

    /// <summary>CAN: whether the last frame of a long report is of type 1, rather than 6.</summary>
    public bool EndsLongReportWithType1 { get; set; }

    /// <summary>CAN: whether a terminated string still sends its completion frame.</summary>
    public bool CompletesWhenTerminated { get; set; } = true;

    /// <summary>
    /// CAN: how long the adapter is deaf, and off the bus, after its port is opened. Zero for one that does not
    /// restart.
    /// </summary>
    public TimeSpan AdapterBootTime
    {
        get => Adapter?.BootTime ?? TimeSpan.Zero;
        set => Touch(() => RequireAdapter().RestartWhenOpened(value));
    }

    /// <summary>
    /// CAN: whether the adapter is as a killed program leaves it: on the bus, with a frame that lacks only its line
    /// end. That frame would initialize this unit.
    /// </summary>
    public bool AdapterHasHalfLine
    {
        get => Look(() => Adapter?.HasHalfLine == true);
        set => Touch(() => RequireAdapter().Abandon(value ? _can!.InitializingLine : "", _can!.BitRate));
    }

    /// <summary>Whether it is a PSD/4 syringe pump, which takes the same commands. Z and Y empty its syringe.</summary>
    public bool IsSyringePump { get; set; }

    /// <summary>Whether it is the MVP before the MVP/4, which hears nothing of these protocols.</summary>
    public bool IsOlderMvp { get; set; }

    /// <summary>Whether broadcasts get lost on the way to it.</summary>
    public bool MissesBroadcasts { get; set; }

    /// <summary>DIP switch 2: at power-up, run the slot whose number is the address.</summary>
    public bool AutoStart { get; set; }

    public bool HasFaultyEeprom { get; set; }

    /// <summary>Has the next move end one step off, with a positioning error that only <c>?20000</c> shows.</summary>
    public bool MissesNextMove { get; set; }

    private SimulatedCanAdapter RequireAdapter() =>
        Adapter ?? throw Require.Invalid("Only a unit on a CAN bus has an adapter. Start it with -Protocol Can.");
}
