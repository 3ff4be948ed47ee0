using Fluidics.Runs;

namespace Fluidics.Commands;

/// <summary>A cmdlet that takes a whole protocol, from a file or as rows.</summary>
public abstract class ProtocolCmdlet : FluidCmdlet
{
    private readonly List<ProtocolRow> _rows = [];
    private bool _isSpoiled;

    private protected ProtocolCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    public string? LiteralPath { get; set; }

    // Null is let in to be refused here: after a binding error, PowerShell would run the other rows without that one.
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(InputObject))]
    [AllowNull]
    [AllowEmptyCollection]
    public PSObject[]? InputObject { get; set; }

    private protected virtual bool KeepsRows => true;

    private bool HasFile => Path is not null || LiteralPath is not null;

    private protected override void Begin()
    {
        if (HasFile && MyInvocation.ExpectingInput)
        {
            throw Require.Invalid("Give either a path or piped rows, not both.");
        }
    }

    private protected sealed override void Process()
    {
        if (HasFile || _isSpoiled)
        {
            return;
        }

        _isSpoiled = true;
        foreach (var item in InputObject ?? new PSObject[1])
        {
            _rows.Add(
                _rows.Count < ProtocolSheet.MaxRows
                    ? PipedRow.Read(item, _rows.Count + 1)
                    : throw Require.Invalid(ProtocolSheet.TooLong("The protocol"))
            );
        }

        _isSpoiled = false;
    }

    private protected sealed override void End()
    {
        if (
            !_isSpoiled
            && (
                HasFile
                    ? ProtocolSheet.Load(ResolveFile(Path, LiteralPath), KeepsRows, Cancel)
                    : ProtocolSheet.FromRows(_rows, Cancel)
            )
                is { } sheet
            && (HasFile || sheet.RowCount > 0)
        )
        {
            Process(sheet);
        }
    }

    private protected abstract void Process(ProtocolSheet sheet);

    private protected RunPlan PlanForConnected(ProtocolSheet sheet, RunOptions? options = null) =>
        RunPlan.For(
            sheet,
            DeviceRegistry.Visible.Where(device => DeviceRegistry.Named(device.Name).Length == 1),
            options,
            Cancel
        );
}
