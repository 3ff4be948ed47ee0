using Fluidics.Runs;

namespace Fluidics.Commands;

[Cmdlet(VerbsData.Import, "FluidProtocol", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(ProtocolRow))]
public sealed class ImportFluidProtocolCommand : FluidCmdlet
{
    private readonly List<string> _files = [];

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string? LiteralPath { get; set; }

    [Parameter]
    [AllowEmptyCollection]
    [AllowNull]
    public PSObject[]? ForEach { get; set; }

    private protected override void Process() => _files.AddRange(ResolveFiles(Path, LiteralPath));

    // All or nothing: the next command may run what it is given, and must not get a method with a part missing.
    private protected override void End()
    {
        var rows = new List<ProtocolRow>();
        var items = IsBound(nameof(ForEach)) ? ReadItems() : null;
        var bad = _files.Count(file =>
            !Try(() =>
            {
                var sheet = items is null
                    ? ProtocolSheet.Load(file, Cancel)
                    : ProtocolSheet.LoadForEach(file, items, Cancel);
                rows.AddRange(MethodRows.Checked(sheet, WriteWarning).Rows);
            })
        );
        if (bad == 0)
        {
            WriteObject(rows, enumerateCollection: true);
        }
    }

    /// <summary>An item that is a plain value, such as a number, has one name: the underscore.</summary>
    private static Dictionary<string, string> ValuesOf(PSObject item) =>
        item.BaseObject is IConvertible
            ? new() { ["_"] = TextOf(item, item) }
            : TypedText
                .Columns(item)
                .Distinct(StringComparer.OrdinalIgnoreCase)
                .ToDictionary(
                    name => name,
                    name => TextOf(TypedText.Cell(item, name), item),
                    StringComparer.OrdinalIgnoreCase
                );

    private static string TextOf(object? value, PSObject item) =>
        LostUnits.IsLiteral(item) ? LostUnits.Read(value, "A value of ForEach") : TypedText.AsTyped(value);

    // An item is read only when its turn comes, so that too many are refused at once.
    private Lazy<IReadOnlyDictionary<string, string>>[] ReadItems() =>
        ForEach is null or [] || ForEach.Contains(null)
            ? throw Require.Invalid(
                "ForEach is empty or holds $null, so rows would be missing. Check where it comes from."
            )
            : Array.ConvertAll(ForEach, item => new Lazy<IReadOnlyDictionary<string, string>>(() => ValuesOf(item)));
}
