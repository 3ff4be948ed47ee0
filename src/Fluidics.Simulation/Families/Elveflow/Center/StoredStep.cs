using Fluidics.Elveflow;

namespace Fluidics.Simulation.Elveflow;

/// <summary>A step as a simulated sequencer keeps it.</summary>
/// <param name="Integers">In the order of the command that appended it.</param>
/// <param name="Command">What it sends to the unit with <paramref name="SerialNumber"/>.</param>
internal sealed record StoredStep(
    SequencerStepKind Kind,
    string SerialNumber,
    int[] Integers,
    ElveflowCommand? Command = null,
    string? Other = null,
    double Value = 0
)
{
    private const string Unused = "xxxxxx";

    /// <summary>Reads an S_A_ command; null if its arguments do not fit it.</summary>
    public static StoredStep? Parse(ElveflowCommand command, SimulatedControlCenter center)
    {
        var (own, values) = (center.SerialNumber, command.Arguments);
        int[]? Whole(params int[] places) =>
            places.All(place => command.Integer(place) is not null)
                ? Array.ConvertAll(places, place =>
                    command.Integer(place)!.Value & (center.NumbersHave16Bits ? 0xFFFF : -1)
                )
                : null;

        return (command.Name, values.Length) switch
        {
            ("S_A_W", 1) when Whole(0) is { } time => new(SequencerStepKind.Wait, own, time),
            ("S_A_V", 1) when Whole(0) is [< 16] register => new(
                SequencerStepKind.Valve,
                own,
                register,
                new(null, "VALVS", "!", values)
            ),
            ("S_A_G", 2) when Whole(0, 1) is { } jump => new(SequencerStepKind.Goto, own, jump),
            ("S_A_R", 2) when Whole(0, 1) is [< SequencerLimits.Channels, <= 2] change => new(
                SequencerStepKind.Channel,
                own,
                change
            ),
            ("S_A_I", 9)
                when Whole(2, 3, 4, 5, 7, 8) is [_, _, _, <= 1, _, _] numbers
                    && values.Take(2).All(ModuleValues.IsSerial)
                    && ModuleValues.Read(values[6]) is { } value => new(
                SequencerStepKind.If,
                values[0],
                numbers,
                Other: values[1] == ModuleValues.NoSerial ? null : values[1],
                Value: value
            ),
            ("S_A_C", >= 2) => center.StepCommandComesFirst
                ? ForModule(values[1], values[0], [.. values.Skip(2)], center.StepCommandsAreUnchecked)
                : ForModule(values[0], values[1], [.. values.Skip(2)], center.StepCommandsAreUnchecked),
            _ => null,
        };
    }

    /// <summary>
    /// The values of the reply that appended it as step number <paramref name="total"/>, counted from 1.
    /// </summary>
    public string[] Echo(ElveflowCommand command, int total)
    {
        string Number(int place, string format) => Numbers.Format(Integers[place], format);
        var count = Numbers.Format(total, "D3");
        return Kind switch
        {
            SequencerStepKind.Wait or SequencerStepKind.Valve => [count, Number(0, "D5")],
            SequencerStepKind.Goto => [count, Number(0, "D3"), Number(1, "D5")],
            SequencerStepKind.Channel => [Number(0, "D3"), Number(1, "D3")],
            SequencerStepKind.If => [.. command.Arguments.Take(4), Number(2, "D"), .. command.Arguments.Skip(5)],
            _ => [Command!.Name, SerialNumber, "003", "000", Unused],
        };
    }

    /// <summary>
    /// The fields of SREAD after the step's number. The manual lists no command numbers, so these are the simulator's
    /// own.
    /// </summary>
    public string[] Row(int integerCount)
    {
        var isModule = Kind == SequencerStepKind.Command;
        var id = isModule
            ? ModuleChecks.Commands.Keys.TakeWhile(name => name != Command!.Name).Count() + 1
            : 100 + (int)Kind;
        string[] given = isModule ? Command!.Arguments : [];
        double[] reals = [.. isModule ? given.Select(ModuleValues.Read).OfType<double>() : [Value], 0, 0];
        var text = Other ?? given.FirstOrDefault(value => ModuleValues.Read(value) is null) ?? Unused;
        var integers = Integers
            .Select(number => (long)number)
            .Concat(reals.Skip(2).Select(real => (long)real))
            .Concat(new long[integerCount])
            .Take(integerCount);
        return
        [
            SerialNumber,
            Numbers.Format(id, "D4"),
            Command is null ? "00" : "01",
            text,
            .. reals.Take(2).Select(SimulatedModule.Real),
            .. integers.Select(number => Numbers.Format(number, "D3")),
        ];
    }

    private static StoredStep? ForModule(string serial, string name, string[] arguments, bool isUnchecked) =>
        isUnchecked || (ModuleValues.IsSerial(serial) && ModuleChecks.Commands.ContainsKey(name))
            ? new(SequencerStepKind.Command, serial, [], new(null, name, "!", arguments) { IsFromStep = true })
            : null;
}
