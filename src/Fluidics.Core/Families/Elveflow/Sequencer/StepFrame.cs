using Fluidics.Lines;

namespace Fluidics.Elveflow;

/// <summary>The command that appends one step, with its fields padded as in the manual's examples.</summary>
internal sealed class StepFrame(string command, params string[] fields)
{
    public ElveflowRequest Request => ElveflowRequest.Write(Effect.Action, command, fields);

    public bool IsModuleCommand => command == "S_A_C";

    /// <summary>
    /// True if a number of it would not fit 16 bits, so that only the echo can show that the device kept it.
    /// </summary>
    public bool IsWide =>
        command is "S_A_W" or "S_A_G" or "S_A_I"
        && ModuleValues.Read(fields[command == "S_A_I" ? 4 : fields.Length - 1]) > ushort.MaxValue;

    public static StepFrame Of(SequencerProgram program, int index, StepDialect dialect)
    {
        var step = program.Steps[index];
        string Jump(string? target) => Numbers.Format(program.Resolve(target, index), "00");
        return step.Kind switch
        {
            SequencerStepKind.Wait => new("S_A_W", Numbers.Format(StepValues.Milliseconds(step.Wait))),

            SequencerStepKind.Valve => new("S_A_V", Numbers.Format(dialect.Register(step))),
            SequencerStepKind.Command => new(
                "S_A_C",
                dialect.IsCommandFirst
                    ? [step.Command!, step.SerialNumber!, .. dialect.Arguments(step)]
                    : [step.SerialNumber!, step.Command!, .. dialect.Arguments(step)]
            ),
            SequencerStepKind.Goto => new("S_A_G", Jump(step.Goto), Numbers.Format(step.Count!.Value)),
            SequencerStepKind.If => new(
                "S_A_I",
                step.If!,
                step.Other ?? ModuleValues.NoSerial,
                Jump(step.Then),
                Jump(step.Else),
                Numbers.Format(StepValues.Milliseconds(step.Timeout)),
                Numbers.Format((int)step.Operator!.Value, "00"),
                Numbers.Format(step.Value ?? 0, "0.0#"),
                Numbers.Format(step.Index!.Value, "00"),
                Numbers.Format(step.OtherIndex ?? 0, "00")
            ),
            _ => new(
                "S_A_R",
                Numbers.Format(step.Channel!.Value, "000"),
                Numbers.Format((int)step.State!.Value, "000")
            ),
        };
    }

    /// <summary>The number of steps that a reply puts before its echo, if it does.</summary>
    public int? Total(ElveflowReply reply) =>
        !IsModuleCommand && reply.Values.Length == fields.Length + 1 ? reply.Integer(0) : null;

    /// <summary>
    /// The rest of the reply to S_A_C is not explained, so only its serial number and command are compared.
    /// </summary>
    public bool IsEchoedBy(ElveflowReply reply) =>
        IsModuleCommand
            ? fields.Take(2).All(field => reply.Values.Contains(field, StringComparer.OrdinalIgnoreCase))
            : reply.Values.Length >= fields.Length
                && reply.Values.Skip(reply.Values.Length - fields.Length).Zip(fields, IsSame).All(isSame => isSame);

    private static bool IsSame(string echo, string sent) =>
        echo.Equals(sent, StringComparison.OrdinalIgnoreCase)
        || (ModuleValues.Read(echo) is { } number && number == ModuleValues.Read(sent));
}
