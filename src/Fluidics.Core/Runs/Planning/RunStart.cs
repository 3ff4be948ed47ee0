namespace Fluidics.Runs;

/// <summary>The pass and the row at which a run begins.</summary>
/// <param name="Index">The place of the row in its pass, from 0.</param>
/// <param name="IsChosen">False for a run that begins at its beginning because nothing else was asked.</param>
internal readonly record struct RunStart(int Pass, int Index, bool IsChosen)
{
    public const int MaxRepeat = 1_000_000;

    public static RunStart Of(ProtocolSheet sheet, RunOptions options)
    {
        var (passes, count) = (Require.Range(options.Repeat, 1, MaxRepeat, "Repeat"), sheet.Rows.Count);
        if ((options.Resume?.Step ?? options.StartStep) is not { } step || count == 0)
        {
            return options.StartRow is { } row && count > 0 ? new(1, IndexOf(sheet, row), true) : new(1, 0, false);
        }

        return step >= 1 && step <= (long)count * passes
            ? new((int)((step - 1) / count) + 1, (int)((step - 1) % count), true)
            : throw Require.Invalid(
                $"The run has no step {step}. "
                    + $"Its steps run from 1 to {(long)count * passes}; check StartStep and Repeat."
            );
    }

    private static int IndexOf(ProtocolSheet sheet, int row) =>
        sheet.Rows.Where(candidate => candidate.Row == row).ToList() switch
        {
            [var only] => only.Index - 1,
            [] => throw Require.Invalid(
                $"StartRow {row} is not a row of the protocol that has an action. "
                    + $"Those run from {sheet.Rows.Min(other => other.Row)} to {sheet.Rows.Max(other => other.Row)}, "
                    + "numbered as Import-FluidProtocol shows them."
            ),
            var several => throw Require.Invalid(
                $"{several.Count} rows of the protocol have the number {row}, the first at step {several[0].Index}. "
                    + "Say which one with -StartStep."
            ),
        };
}
