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

    /// <summary>DIP switch 2: at power-up, run the slot whose number is the address.</summary>
    public bool AutoStart { get; set; }

    public bool HasFaultyEeprom { get; set; }

    /// <summary>Has the next move end one step off, with a positioning error that only <c>?20000</c> shows.</summary>
    public bool MissesNextMove { get; set; }
}
