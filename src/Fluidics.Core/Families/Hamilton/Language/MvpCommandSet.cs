namespace Fluidics.Hamilton;

/// <summary>Every command with the range of its operand (manual tables E-1, E-2, F-1 and F-2).</summary>
internal static class MvpCommandSet
{
    private const string Letters = "RXZYIOBEgGMHJse^TFQ&#?h";

    /// <summary>What is wrong with one command on its own, if anything.</summary>
    public static MvpCommandProblem? Check(MvpInstruction step) =>
        step.Letter switch
        {
            'I' or 'O' when step.Operand == 0 => MvpCommandProblem.Error(
                step.Column,
                MvpError.None,
                $"Positions count from 1. Give {step.Letter}1 to {step.Letter}8, "
                    + $"or {step.Letter} alone for the {step.Move!.Place(step.Move.Value).Substring(4)}."
            ),
            'I' or 'O' => Range(step, 0, MvpTravel.MaxPosition, "a position from 1 to 8"),
            'G' => Range(step, 0, 65535, "a count from 1 to 65535, or none for ever"),
            'M' => Range(step, 5, 30000, "a delay from 5 to 30000 ms"),
            'H' => Range(step, 0, 2, "0 (either input), 1 or 2"),
            'J' => Range(step, 0, 7, "outputs from 0 to 7"),
            's' or 'e' => Range(step, 0, MvpCommandString.MaxSlot, "a slot from 0 to 14"),
            '^' => step.Value == 255
                ? null
                : MvpCommandProblem.Warning(step.Column, "The manual has only ^255, which does nothing."),
            'h' => CheckFactor(step),
            '?' => MvpQuery.Find(step) is null
                ? Operand(
                    step,
                    $"is no query. There are {string.Join(", ", MvpQuery.All.Select(query => query.Text))}."
                )
                : null,
            _ when Letters.Contains(step.Letter) => step.Operand is null
                ? null
                : MvpCommandProblem.Warning(
                    step.Column,
                    $"{step.Letter} takes no number, so the unit ignores {step.Operand}."
                ),
            _ => MvpCommandProblem.Error(step.Column, MvpError.InvalidCommand, Unknown(step.Letter)),
        };

    private static string Unknown(char letter)
    {
        var other = char.IsUpper(letter) ? char.ToLowerInvariant(letter) : char.ToUpperInvariant(letter);
        return MvpParser.BreaksFrame(letter)
                ? $"{Require.Quote(letter.ToString())} cannot be part of a command string. "
                    + "Give the commands alone, with no start mark, address or line end."
            : letter == ' ' ? "A command string has no spaces. Take it out."
            : char.IsDigit(letter) ? "A number needs a command before it. The address is not part of the string."
            : letter == 'l' ? "'l' is no command. A move takes a capital I."
            : Letters.Contains(other) ? $"'{letter}' is no command. Letter case matters: did you mean {other}?"
            : $"'{letter}' is no command of the MVP/4. See Get-Help Invoke-MvpCommand.";
    }

    private static MvpCommandProblem? CheckFactor(MvpInstruction step) =>
        (step.Move, step.Value) switch
        {
            ({ Target: MvpTarget.Logical, Value: < 1 or > 6 }, _) => Operand(
                step,
                "is no logical position. Give h23001 to h23006."
            ),
            ({ Target: MvpTarget.Position, Value: < 1 or > MvpTravel.MaxPosition }, _) => Operand(
                step,
                "must end in a position from 001 to 008."
            ),
            ({ Target: MvpTarget.Angle } move, _)
                when move.Value > MvpTravel.MaxAngle || move.Value % MvpTravel.AngleStep != 0 => Operand(
                step,
                "must end in an angle from 000 to 351, in steps of 3."
            ),
            (not null, _) => null,
            (
                _,
                MvpFactor.Initialize
                    or MvpFactor.EnableMovement
                    or MvpFactor.DisableMovement
                    or MvpFactor.Disable
                    or MvpFactor.Enable
                    or MvpFactor.Reset
            ) => null,
            (_, >= MvpFactor.ValveType and < MvpFactor.ValveType + 1000) => Enum.IsDefined(
                typeof(MvpValveType),
                step.Value - MvpFactor.ValveType
            )
                ? null
                : Operand(step, "is no valve type. Give h21000 to h21004, or h21006."),
            _ => Operand(step, "is no h factor command of the MVP/4. See Get-Help Invoke-MvpCommand."),
        };

    private static MvpCommandProblem? Range(MvpInstruction step, int min, int max, string wanted) =>
        step.Value >= min && step.Value <= max
            ? null
            : Operand(step, $"is out of range. {step.Letter} takes {wanted}.");

    private static MvpCommandProblem Operand(MvpInstruction step, string complaint) =>
        MvpCommandProblem.Error(
            step.Column,
            MvpError.InvalidOperand,
            $"{(step.Value == MvpParser.Overflow ? $"The number after {step.Letter}" : step.ToString())} {complaint}"
        );
}
