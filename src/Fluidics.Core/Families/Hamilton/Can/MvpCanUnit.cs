using Fluidics.Lines;

namespace Fluidics.Hamilton;

/// <summary>
/// What one unit has said unasked on the CAN bus. Written under the bus's lock, by whichever exchange happened to read
/// it.
/// </summary>
internal sealed class MvpCanUnit
{
    private volatile MvpAnswer? _completion;
    private volatile bool _wantsBoot;
    private volatile bool _hasRestarted;
    private bool _isAcknowledged;

    /// <summary>The completion frame of the action that was sent last.</summary>
    public MvpAnswer? Completion => _completion;

    public bool WantsBoot
    {
        get => _wantsBoot;
        set => _wantsBoot = value;
    }

    /// <summary>Whether it has asked to boot since the last action was sent.</summary>
    public bool HasRestarted => _hasRestarted;

    /// <summary>Whether the last action owes a completion frame.</summary>
    public bool OwesCompletion { get; set; }

    /// <summary>Whether the first frames of a long string may have gone out without its last.</summary>
    public bool MayHoldFragment { get; set; }

    /// <summary>
    /// Whether the unit was last told to ignore moves. It completes them all the same, and no CAN query tells.
    /// </summary>
    public bool IsMovementOff { get; set; }

    /// <summary>An action is going out: what came before it belongs to another.</summary>
    public void Arm() => (_completion, _isAcknowledged, _hasRestarted) = (null, false, false);

    public void Take(CanFrame frame)
    {
        if (MvpCanFrames.IsBootRequest(frame))
        {
            (_wantsBoot, _hasRestarted, IsMovementOff) = (true, true, false);
        }
        else if (MvpCanFrames.IsResponse(frame))
        {
            TakeResponse(MvpCanFrames.TypeOf(frame), frame.Data);
        }
    }

    private void TakeResponse(MvpFrameType type, byte[] data)
    {
        // The last frame of a long report may be of the action type too. It is text, and a completion has a NUL second.
        var answer = type == MvpFrameType.Action ? MvpCanFrames.ReadAnswer(data) : null;
        if (type == MvpFrameType.Action && data.Length == 0 && !_isAcknowledged)
        {
            (_isAcknowledged, _completion) = (true, null);
        }
        else if (answer is not null)
        {
            _completion = answer;
        }
    }
}
