namespace Fluidics.Soak;

/// <summary>How one operation ended. From <see cref="WrongValue"/> on, each fails the soak.</summary>
internal enum Verdict
{
    Right,

    /// <summary>An error, and a fault that explains it.</summary>
    ClearError,

    /// <summary>
    /// A wrong result, after a flipped bit made another well-formed reply in a protocol with no checksum.
    /// </summary>
    UnseenFlip,

    /// <summary>
    /// A power cut ended an MVP/4 command string and wiped its sequence number, so the repeat began it anew.
    /// </summary>
    UnseenPowerCut,

    /// <summary>A pump's reset, which has no reply, was lost while nothing readable could show that.</summary>
    UnseenLostReset,

    /// <summary>A power cut closed valves that had been read back, while others were still being read.</summary>
    UnseenLateCut,

    /// <summary>A value that was never true, or a change reported as made that was not.</summary>
    WrongValue,
    RanTwice,

    /// <summary>Something changed that nobody asked for.</summary>
    StrayChange,

    /// <summary>An error that no fault explains, or that is not one of ours.</summary>
    FalseError,
    Hang,
}
