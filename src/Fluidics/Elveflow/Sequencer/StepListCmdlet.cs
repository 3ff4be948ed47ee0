using System.Collections;
using Fluidics.Elveflow;

namespace Fluidics.Commands;

/// <summary>
/// A cmdlet that gathers a whole list of steps, and works on it only if every one of them could be read.
/// </summary>
public abstract class StepListCmdlet : FluidCmdlet
{
    private readonly List<SequencerStep> _steps = [];
    private bool _isSpoilt;

    private protected StepListCmdlet() { }

    [Parameter(ValueFromPipeline = true)]
    [Alias("InputObject")]
    public PSObject?[]? Step { get; set; }

    [Parameter]
    [ValidateNotNull]
    public ScriptBlock? Build { get; set; }

    private protected abstract void Use(SequencerProgram program);

    private protected sealed override void Process() => Add(Step ?? (IsBound(nameof(Step)) ? [null] : []));

    private protected sealed override void End()
    {
        if (Build is { } block)
        {
            if (MyInvocation.ExpectingInput || IsBound(nameof(Step)))
            {
                throw Require.Invalid(
                    "Steps come either from -Build, or from -Step or the pipeline. "
                        + "Put them all in the block, and name the device with -Device."
                );
            }

            Add(BuildBlock.Run(block));
        }

        if (!_isSpoilt)
        {
            Use(new SequencerProgram(_steps));
        }
    }

    private void Add(IEnumerable<PSObject?> given)
    {
        foreach (var item in given.SelectMany(TypedText.Items).TakeWhile(_ => !_isSpoilt))
        {
            _isSpoilt = true;
            if (_steps.Count == SequencerLimits.Steps)
            {
                throw SequencerLimits.TooManySteps();
            }

            _steps.Add(Read(item, _steps.Count));
            _isSpoilt = false;
        }
    }

    private static SequencerStep Read(object? item, int index)
    {
        try
        {
            return TypedText.Unwrap(item) switch
            {
                SequencerStep step => step,
                null => throw Require.Invalid(
                    "It is $null, as a command that failed leaves it. Mend the error before this one."
                ),
                SequencerRow => throw Require.Invalid(
                    "It is a row read from a device, and steps cannot be rebuilt from those. "
                        + "Keep programs with Export-SequencerProgram."
                ),
                IDictionary table => FromTable(table),
                PSObject row => FromRow(row),
                var other => throw Require.Invalid(
                    $"It is a {other.GetType().Name}. Make steps with New-SequencerStep or Import-SequencerProgram."
                ),
            };
        }
        catch (FluidException error)
        {
            throw Require.Invalid($"Step {index} cannot be used, so none is. {error.Reason}");
        }
    }

    private static SequencerStep FromTable(IDictionary table)
    {
        var fields = new StepFields();
        foreach (var key in table.Keys.Cast<object>().Where(key => table[key] is not null))
        {
            fields.Set(key.ToString().Trim(), [.. TypedText.Items(table[key]).Select(TypedText.Of)]);
        }

        return fields.ToStep();
    }

    // A step that has been through remoting or a CSV file: what it does not use is empty, and a list may have become
    // "1, 4".
    private static SequencerStep FromRow(PSObject row)
    {
        string[] ignored = ["Kind", "Text", "PSComputerName", "RunspaceId", "PSShowComputerName"];
        var fields = new StepFields();
        foreach (
            var cell in row.Properties.Where(cell => !ignored.Contains(cell.Name, StringComparer.OrdinalIgnoreCase))
        )
        {
            var (key, value) = (
                cell.Name.Trim(),
                cell.Name is "Operator" or "State" ? cell.Value?.ToString() : cell.Value
            );
            string[] texts =
            [
                .. TypedText
                    .Items(value)
                    .SelectMany(item => TypedText.Of(item).Split([", "], StringSplitOptions.RemoveEmptyEntries)),
            ];
            if (texts.Length > 0 || (key == "Valve" && TypedText.Cell(row, "Kind")?.ToString() == key))
            {
                fields.Set(key, texts);
            }
        }

        return fields.ToStep();
    }
}
