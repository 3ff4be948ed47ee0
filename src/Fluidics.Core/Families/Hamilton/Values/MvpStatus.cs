namespace Fluidics.Hamilton;

/// <summary>
/// The state of an MVP/4. What the unit does not tell is null: most of it over CAN, or while h factor commands are off.
/// </summary>
public sealed class MvpStatus
{
    internal MvpStatus(string device, MvpAnswer status) =>
        (Device, IsBusy, Error) = (device, status.IsBusy, status.Error);

    public string Device { get; }

    public bool IsBusy { get; }

    public bool? IsInitialized => !Has(MvpValveCondition.NotInitialized);

    public MvpError Error { get; }

    /// <summary>Null also while the valve is at no numbered position.</summary>
    public int? Position { get; internal init; }

    /// <summary>The position's name in the rig file.</summary>
    public string? Label { get; internal init; }

    public MvpLogicalPosition? Logical { get; internal init; }

    public int? Angle { get; internal init; }

    public MvpValveType? ValveType { get; internal init; }

    /// <summary>True while the line is high.</summary>
    public bool? Input1 { get; internal init; }

    public bool? Input2 { get; internal init; }

    /// <summary>The three outputs as one number, in which output 1 counts 1 and output 3 counts 4.</summary>
    public int? Outputs { get; internal init; }

    public bool? Output1 => Output(1);

    public bool? Output2 => Output(2);

    public bool? Output3 => Output(4);

    public bool? IsMovementEnabled => !Has(MvpValveCondition.Disabled);

    public bool? IsHFactorEnabled { get; internal init; }

    public bool? IsStalled => Has(MvpValveCondition.Stalled);

    public bool? HasInitializationError => Has(MvpValveCondition.InitializationError);

    public bool? HasPositioningError => Has(MvpValveCondition.PositioningError);

    public bool? HasBufferedCommands { get; internal init; }

    internal MvpValveCondition? Condition { get; init; }

    public override string ToString()
    {
        var place =
            Position is { } position ? $"Position {position}{(Label is null ? "" : $" ({Label})")}"
            : Angle is { } angle ? $"{angle} degrees"
            : "Ready";
        string?[] parts =
        [
            IsBusy ? "Busy"
            : IsInitialized == false ? "Not initialized"
            : place,
            Error == MvpError.None ? null : $"error {(int)Error} ({MvpErrors.Name(Error)})",
            IsStalled == true ? "stalled" : null,
            HasPositioningError == true ? "positioning error" : null,
            IsMovementEnabled == false ? "movement off" : null,
            IsHFactorEnabled == false ? "h factor commands off" : null,
            IsHFactorEnabled == true && Condition is null ? "no valve status, as after a power cut" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    private bool? Has(MvpValveCondition flag) => Condition?.HasFlag(flag);

    private bool? Output(int bit) => Outputs is { } outputs ? (outputs & bit) != 0 : null;
}
