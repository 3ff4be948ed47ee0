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
    private bool _isBooting;
    private bool _isTurning;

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
    public bool IsMovementOff { get; private set; }

    /// <summary>Whether it has started, and has been sent nothing since that may have initialized it.</summary>
    public bool IsUninitialized { get; private set; }

    /// <summary>How often it has started. It asks to boot many times for each.</summary>
    public int Starts { get; private set; }

    /// <summary>Notes what a string that is going out does to the state that no query tells.</summary>
    public void NoteSending(MvpCommandString command)
    {
        var effects = command.Effects;
        IsUninitialized &= !(effects.Initializes || effects.RunsProgram || command.Kind == MvpStringKind.Control);
        _isTurning = effects.Turns;
        foreach (var step in effects.Steps)
        {
            if (step is { Letter: 'h', Value: MvpFactor.EnableMovement or MvpFactor.DisableMovement })
            {
                IsMovementOff = step.Value == MvpFactor.DisableMovement;
            }
        }
    }

    /// <summary>An action is going out: what came before it belongs to another.</summary>
    public void Arm() => (_completion, _isAcknowledged, _hasRestarted) = (null, false, false);

    public void Take(CanFrame frame)
    {
        if (MvpCanFrames.IsBootRequest(frame))
        {
            Starts += _isBooting ? 0 : 1;
            (_isBooting, _wantsBoot, _hasRestarted) = (true, true, true);
            (IsMovementOff, IsUninitialized) = (false, true);
        }
        else if (MvpCanFrames.IsResponse(frame))
        {
            _isBooting = false;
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
            // A unit that has moved was initialized by its own start-up program.
            IsUninitialized &= !(_isTurning && answer.Error == MvpError.None && !IsMovementOff);
            _completion = answer;
        }
    }
}
