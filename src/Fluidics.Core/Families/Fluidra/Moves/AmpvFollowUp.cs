namespace Fluidics.Fluidra;

/// <summary>
/// A look at a valve that the supervisor repeats until the valve rests in Filtration. Other changes go on meanwhile,
/// and a new change of mode withdraws it.
/// </summary>
/// <param name="patience">When to give up; null for never.</param>
/// <param name="look">Returns true once the valve is there.</param>
internal sealed class AmpvFollowUp(AmpvWire wire, TimeSpan pause, TimeSpan? patience, Func<AmpvWire, bool> look)
    : StopGoal("The return to Filtration")
{
    // A computer that sleeps can neither feed the watchdog nor end the Waste.
    private readonly IDisposable? _awake = wire.Guard.IsArmed ? StayAwake.Begin() : null;

    public override TimeSpan Pause => pause;

    public override bool KeepsChangesOut => false;

    public override Func<CancellationToken, bool> Finish => cancel => look(wire.Renewed(cancel));

    public override TimeSpan? Patience(DeviceLink link) => patience;

    public override void Ended() => _awake?.Dispose();
}
