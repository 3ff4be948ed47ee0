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

    /// <summary>In a mode that it stays in until asked, with no request for another.</summary>
    public bool IsAtRest =>
        Mode is AmpvMode.Filtration or AmpvMode.Closed or AmpvMode.Circulation or AmpvMode.Waste
        && !Shows((AmpvRequests.Away | AmpvRequests.Filtration) & ~AmpvMap.RequestFor(Mode));

    public bool Shows(AmpvRequests any) => (Requests & any) != 0;
}
