namespace Fluidics.Fluidra;

/// <summary>The status register (manual 8.1.1), and the request register where that was read just before it.</summary>
internal readonly record struct AmpvState(ushort Status, AmpvRequests Requests = AmpvRequests.None)
{
    public AmpvMode Mode => (AmpvMode)(Status >> 8);

    public bool IsPumpOn => (Status & 0x80) != 0;

    public bool HasError => (Status & 0x01) != 0;

    public bool IsManual => Shows(AmpvRequests.Manual);

    /// <summary>The pump runs, and the valve will not stop it for a move (manual 8.2.5).</summary>
    public bool IsPumpHeldOn => IsManual && (IsPumpOn || Shows(AmpvRequests.Pump));

    /// <summary>The pump is off, and not just because of where the valve stands.</summary>
    public bool IsPumpIdle => IsManual ? !IsPumpHeldOn : Mode == AmpvMode.Filtration && !IsPumpOn;

    public bool IsWashing => Mode is AmpvMode.Backwash or AmpvMode.Rinse;

    /// <summary>
    /// Whether the status has a state that the manual lists, and none of the bits that it calls unused.
    /// </summary>
    public bool IsAsInManual => Mode <= AmpvMode.InTransit && (Status & 0x7E) == 0;

    public bool IsInOrBoundForWaste => Mode == AmpvMode.Waste || Shows(AmpvRequests.ConfirmWaste);

    /// <summary>In a mode that it stays in until asked, with no request for another.</summary>
    public bool IsAtRest =>
        Mode is AmpvMode.Filtration or AmpvMode.Closed or AmpvMode.Circulation or AmpvMode.Waste
        && !IsAskedAwayFrom(Mode);

    /// <summary>Whether it is at a port or on its last leg there, with no request for another.</summary>
    public bool IsInOrBoundFor(AmpvMode port)
    {
        var isOnTheWay = Mode is AmpvMode.Filtration or AmpvMode.InTransit && Shows(AmpvMap.RequestFor(port));
        return (Mode == port || isOnTheWay) && !IsAskedAwayFrom(port);
    }

    public bool Shows(AmpvRequests any) => (Requests & any) != 0;

    private bool IsAskedAwayFrom(AmpvMode mode) =>
        Shows((AmpvRequests.Away | AmpvRequests.Filtration) & ~AmpvMap.RequestFor(mode));
}
