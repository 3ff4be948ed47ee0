using Fluidics.Runs;

namespace Fluidics.Commands;

/// <summary>A cmdlet that takes a whole protocol, from a file or as rows.</summary>
public abstract class ProtocolCmdlet : FluidCmdlet
{
    private readonly MethodRows _rows;
    private bool _isSpoiled;

    private protected ProtocolCmdlet() => _rows = new MethodRows(Cancel);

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

    [Parameter(Mandatory = true, ParameterSetName = nameof(Build))]
    public ScriptBlock? Build { get; set; }

    [Parameter]
    [Number]
    public Number? Repeat { get; set; }

    [Parameter]
    [Duration]
    public Duration? RepeatInterval { get; set; }

    /// <summary>Whether the protocol is only checked. Each of several files is then taken by itself.</summary>
    private protected virtual bool IsCheck => false;

    private bool HasFile => Path is not null || LiteralPath is not null;

    private protected override void Begin()
    {
        if ((HasFile || Build is not null) && MyInvocation.ExpectingInput)
        {
            throw Require.Invalid($"Give either {(HasFile ? "a path" : "-Build")} or piped rows, not both.");
        }
    }

    private protected sealed override void Process()
    {
        if (!HasFile && !_isSpoiled)
        {
            _isSpoiled = true;
            var items = Build is null
                ? InputObject ?? new PSObject[1]
                : BuildBlock.Run(Build).Where(item => item is not null);
            items.ToList().ForEach(_rows.Add);
            _isSpoiled = false;
        }
    }

    private protected sealed override void End()
    {
        if (_isSpoiled)
        {
            return;
        }

        var files = HasFile ? [ResolveFile(Path, LiteralPath)] : _rows.OnlyFiles;
        if (files.Length == 1 || (files.Length > 1 && IsCheck && Build is null))
        {
            // A sheet that is only checked, and only once, need not be kept.
            Array.ForEach(files, file =>
                Try(() => Process(ProtocolSheet.Load(file, !IsCheck || Repeat is not null, Cancel)))
            );
        }
        else if (_rows.Join(isMethod: Build is not null, WriteWarning) is { RowCount: > 0 } sheet)
        {
            Process(sheet);
        }
        else if (Build is not null)
        {
            throw Require.Invalid(
                "The -Build block gave no steps. Have it call New-FluidStep or Import-FluidProtocol."
            );
        }
    }

    private protected abstract void Process(ProtocolSheet sheet);
}
