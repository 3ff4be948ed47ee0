namespace Fluidics.Runs;

/// <summary>What a run is doing.</summary>
public enum FluidRunState
{
    /// <summary>It is greeting its devices, or a row is under way.</summary>
    Running,

    /// <summary>The next row is not due yet, or a row holds the run, as a wait or a prompt does.</summary>
    Waiting,

    /// <summary>It holds until it is resumed, with its feeds and pumps stopped.</summary>
    Suspended,

    /// <summary>It has been cut short, and its devices are on their way to their safe states.</summary>
    Stopping,

    Ended,
}

/// <summary>The state of one run, and the only moves that it may make.</summary>
internal sealed class RunStateTable
{
    private static readonly Dictionary<FluidRunState, FluidRunState[]> Moves = new()
    {
        [FluidRunState.Running] =
        [
            FluidRunState.Waiting,
            FluidRunState.Suspended,
            FluidRunState.Stopping,
            FluidRunState.Ended,
        ],
        [FluidRunState.Suspended] = [FluidRunState.Running, FluidRunState.Stopping],
        [FluidRunState.Waiting] = [FluidRunState.Running, FluidRunState.Stopping],
        [FluidRunState.Stopping] = [FluidRunState.Ended],
        [FluidRunState.Ended] = [],
    };

    private volatile FluidRunState _state;

    public FluidRunState State => _state;

    /// <summary>Only the run's own thread moves it.</summary>
    public void MoveTo(FluidRunState next) =>
        _state =
            Array.IndexOf(Moves[_state], next) >= 0
                ? next
                : throw new InvalidOperationException($"A run cannot go from {_state} to {next}.");
}
