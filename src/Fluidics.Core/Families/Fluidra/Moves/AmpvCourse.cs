namespace Fluidics.Fluidra;

/// <summary>What is known of where one valve is and is about to go, beyond what its registers show.</summary>
internal sealed class AmpvCourse
{
    private TimeSpan _mayLeaveUntil = TimeSpan.MinValue;

    /// <summary>
    /// What the last read of the status gave, on any thread. It is all there is to go by in a silence.
    /// </summary>
    public AmpvMode LastMode { get; set; } = AmpvMode.InTransit;

    /// <summary>
    /// Notes a request that leads out of Filtration. Even if it is withdrawn, the valve may yet act on it.
    /// </summary>
    public void MayLeave(TimeSpan now) => _mayLeaveUntil = now + AmpvTimes.Start;

    public void RequestMet() => _mayLeaveUntil = TimeSpan.MinValue;

    /// <summary>For a state that was read while the unit was reserved.</summary>
    public AmpvState Saw(AmpvState state)
    {
        if (state.Mode != AmpvMode.Filtration)
        {
            RequestMet();
        }

        return state;
    }

    public bool IsAtRest(AmpvState state, TimeSpan now) => state.IsAtRest && now >= _mayLeaveUntil;
}
