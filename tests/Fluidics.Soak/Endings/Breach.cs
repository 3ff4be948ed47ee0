namespace Fluidics.Soak.Endings;

/// <summary>The ways in which an ending fails the soak.</summary>
internal enum Breach
{
    /// <summary>A device should be in its safe state and is not, and nobody was told.</summary>
    LeftUnsafe,

    /// <summary>A stop was confirmed while something still flowed.</summary>
    FalseConfirmation,

    /// <summary>A run or a change that was under way before a stop wrote to the device after it.</summary>
    MovedAfterStop,

    /// <summary>A stop was given up, though the device stayed connected and could be reached in time.</summary>
    FalseAlarm,

    /// <summary>A row that is not closing went out before its record, or a journal failed in silence.</summary>
    Unrecorded,

    /// <summary>An exception that is neither one of ours nor a cancellation.</summary>
    ForeignError,

    /// <summary>A call or a stop did not end, or a device stayed locked.</summary>
    Hang,
}
