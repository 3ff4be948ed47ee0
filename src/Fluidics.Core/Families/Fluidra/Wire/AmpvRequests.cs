namespace Fluidics.Fluidra;

/// <summary>The bits of holding register 0x21. A request shows there until the valve has met it (manual 9).</summary>
[Flags]
internal enum AmpvRequests
{
    None = 0,
    Filtration = 1 << 0,
    Backwash = 1 << 1,
    Rinse = 1 << 2,
    Circulation = 1 << 3,
    Closed = 1 << 4,
    Waste = 1 << 5,
    ConfirmWaste = 1 << 6,
    Manual = 1 << 7,
    Pump = 1 << 10,

    /// <summary>Every request that leads out of Filtration.</summary>
    Away = Backwash | Rinse | Circulation | Closed | Waste | ConfirmWaste,
}
