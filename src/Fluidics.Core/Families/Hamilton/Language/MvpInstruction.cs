namespace Fluidics.Hamilton;

/// <summary>One command: a character and a number, which counts as zero when left out (manual, glossary).</summary>
/// <param name="Column">Where it starts in its string, counted from 1.</param>
internal readonly record struct MvpInstruction(char Letter, int? Operand, int Column)
{
    public int Value => Operand ?? 0;

    public bool IsQuery => Letter is 'Q' or 'F' or '&' or '#' or '?';

    public bool IsControl => Letter is 'R' or 'X';

    public bool Initializes => Letter is 'Z' or 'Y' || Is('h', MvpFactor.Initialize);

    public bool Turns => Initializes || Move is not null;

    /// <summary>
    /// The move that it asks for. The manual gives I, O, B and E no direction; the shortest is assumed.
    /// </summary>
    public MvpMove? Move =>
        (Letter, Value) switch
        {
            ('h', _) => MvpMove.OfFactor(Value),
            ('I' or 'O', not 0) => new MvpMove(MvpTarget.Position, Value, MvpDirection.Shortest),
            ('I', _) => MvpMove.ToLogical(MvpLogicalPosition.Input),
            ('O', _) => MvpMove.ToLogical(MvpLogicalPosition.Output),
            ('B', _) => MvpMove.ToLogical(MvpLogicalPosition.Bypass),
            ('E', _) => MvpMove.ToLogical(MvpLogicalPosition.Extra),
            _ => null,
        };

    /// <summary>
    /// The move, where the command itself names the place: the manual leaves open where I, O, B and E end.
    /// </summary>
    public MvpMove? StatedMove => Letter == 'h' || (Letter is 'I' or 'O' && Value != 0) ? Move : null;

    /// <summary>The valve type that it sets.</summary>
    public MvpValveType? ValveType =>
        Letter == 'h' && Value - MvpFactor.ValveType is >= 0 and <= 6 and not 5 and var number
            ? (MvpValveType)number
            : null;

    public bool Is(char letter, int value) => Letter == letter && Value == value;

    public override string ToString() => Operand is { } operand ? Letter + Numbers.Format(operand) : Letter.ToString();
}

/// <summary>The operands of the h commands that are no moves (manual table F-1).</summary>
internal static class MvpFactor
{
    public const int Initialize = 20000;
    public const int EnableMovement = 20001;
    public const int DisableMovement = 20002;

    /// <summary>Plus the type's number.</summary>
    public const int ValveType = 21000;
    public const int Disable = 30000;
    public const int Enable = 30001;
    public const int Reset = 30003;
}
