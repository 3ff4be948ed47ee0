using Fluidics.Files;
using Fluidics.Lines;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommunications.Connect, "FluidDevice")]
[OutputType(typeof(FluidDevice))]
public sealed class ConnectFluidDeviceCommand : FluidCmdlet
{
    private const int Listed = 100;

    private readonly HashSet<string> _warned = [];
    private readonly PipedInventory _piped = new();
    private string[] _onCommandLine = [];
    private int _rows;

    [Parameter(Position = 0, ValueFromPipelineByPropertyName = true)]
    [Choice]
    public DeviceType? Type { get; set; }

    [Parameter(Position = 1, ValueFromPipelineByPropertyName = true)]
    [ArgumentCompleter(typeof(PortCompleter))]
    public string? Port { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Number]
    public Number? Address { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    public string? SerialNumber { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    public string? Name { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [ArgumentCompleter(typeof(RouterCompleter))]
    public PSObject? Via { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Number]
    public Number? BaudRate { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Choice]
    public LineParity? Parity { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Choice]
    public LineStopBits? StopBits { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Choice]
    public WireProtocol? Protocol { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Duration]
    public Duration? Timeout { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Number]
    public Number? RetryCount { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Duration]
    public Duration? Silence { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Choice]
    public EchoMode? Echo { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    public SwitchParameter ReadOnly { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    public string? TracePath { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    public SwitchParameter StopOnExit { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [Duration]
    public Duration? StopTimeout { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    public SwitchParameter Simulate { get; set; }

    [Parameter]
    [Number]
    public Number? Speed { get; set; }

    [Parameter]
    public SwitchParameter VirtualTime { get; set; }

    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    [Parameter]
    [SupportsWildcards]
    public string? Path { get; set; }

    [Parameter]
    public string? LiteralPath { get; set; }

    private bool HasFile => IsBound(nameof(Path)) || IsBound(nameof(LiteralPath));

    private protected override void Begin()
    {
        _onCommandLine = [.. MyInvocation.BoundParameters.Keys];
        bool[] sources =
        [
            IsBound(nameof(Path)),
            IsBound(nameof(LiteralPath)),
            IsBound(nameof(InputObject)) || MyInvocation.ExpectingInput,
        ];
        if (sources.Count(isGiven => isGiven) > 1)
        {
            throw Require.Invalid("Give one of -Path, -LiteralPath and piped rows, not several.");
        }
    }

    private protected override void Process()
    {
        if (HasFile)
        {
            ConnectInventory(ResolveFile(Path, LiteralPath));
        }
        else if (IsBound(nameof(InputObject)))
        {
            ConnectPiped();
        }
        else
        {
            Connect(new ConnectionRow(InventoryRow.None, _onCommandLine), null);
        }
    }

    private void ConnectPiped()
    {
        _rows++;
        var cells = InventoryRow.None;
        try
        {
            var isPort = InputObject?.BaseObject is string && !_onCommandLine.Any(name => name is "Port" or "Via");
            cells = isPort ? cells : _piped.Read(RequireRow(InputObject));
            var row = new ConnectionRow(cells, _onCommandLine);
            WarnOnce(_piped.Warnings);
            WarnOnce(row.Frame is { } frame ? [$"Piped row {_rows}{cells.Title}: {frame}"] : []);
            if (isPort || row.IsToConnect)
            {
                WarnOnce(row.Check());
                Connect(row, null);
            }
        }
        catch (FluidException error) when (error.Device is null && MyInvocation.ExpectingInput)
        {
            throw new FluidException(error.Error, $"Piped row {_rows}{cells.Title}: {error.Reason}", error);
        }
    }

    private static PSObject RequireRow(PSObject? item) =>
        item is { BaseObject: not IConvertible }
            ? item
            : throw Require.Invalid(
                $"{(item is null ? "$null" : Require.Quote(TypedText.Of(item)))} is no row, and would "
                    + "be passed over. Pipe ports, or rows with columns such as Type, Port and Address."
            );

    // The whole file is checked before any port is opened. A module comes after the devices that could route to it.
    private void ConnectInventory(string path)
    {
        var file = new InventoryFile(path);
        var rows = CheckInventory(file, path);
        foreach (var (place, row) in rows.OrderBy(listed => listed.Row.Text(nameof(Via), Via) is not null))
        {
            Try(() =>
            {
                try
                {
                    Connect(row, path);
                }
                catch (FluidException error) when (error.Device is null)
                {
                    throw error.Restate($"{path}: {place}: {error.Reason}");
                }
            });
        }
    }

    private List<(string Place, ConnectionRow Row)> CheckInventory(InventoryFile file, string path)
    {
        var rows = new List<(string, ConnectionRow)>();
        var problems = new List<string>();
        var warnings = new List<string>(file.Warnings);
        foreach (var (number, cells) in file.Rows)
        {
            Cancel.ThrowIfCancellationRequested();
            var (place, row) = ($"Row {number}{cells.Title}", new ConnectionRow(cells, _onCommandLine));
            try
            {
                warnings.AddRange(row.Frame is { } frame ? [$"{path}: {place}: {frame}"] : []);
                if (row.IsToConnect)
                {
                    warnings.AddRange(row.Check().Select(warning => $"{path}: {warning}"));
                    CheckOptions(row, path);
                    rows.Add((place, row));
                }
            }
            catch (FluidException error) when (error.Error == FluidError.InvalidArgument)
            {
                problems.Add($"{place}: {error.Reason}");
            }
        }

        if (problems.Count > 0)
        {
            throw new FluidException(
                FluidError.InvalidFile,
                $"{path} has {(problems.Count == 1 ? "a problem" : $"{problems.Count} problems")}, "
                    + $"and nothing was connected.\n{string.Join("\n", problems.Take(Listed))}"
            );
        }

        WarnOnce(warnings);
        return rows;
    }

    // A module's router may not be connected yet, so what depends on it is checked later.
    private void CheckOptions(ConnectionRow row, string path)
    {
        var isRouted = row.Text(nameof(Via), Via) is not null;
        var family = row.Family(nameof(Type), Type)
            ?? DeviceFamily.All.FirstOrDefault(routed => isRouted && routed.Router is not null)
            ?? throw NoType();
        var options = family.Complete(ReadOptions(row, family, null, path));
        Connector.CheckName(options.Name);
        if (!row.Flag(nameof(Simulate), Simulate) && !isRouted && options.Port is null)
        {
            throw Require.Invalid("The row has no Port. Give one, or delete the row.");
        }
    }

    private void WarnOnce(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings.Where(_warned.Add))
        {
            WriteWarning(warning);
        }
    }

    /// <param name="file">The inventory that the row is from, if any.</param>
    private void Connect(ConnectionRow row, string? file)
    {
        var via = row.Text(nameof(Via), Via) is { } router
            ? Router(Via ?? TypedText.Cell(InputObject, nameof(Via)) ?? router)
            : null;
        var family = row.Family(nameof(Type), Type)
            ?? DeviceFamily.All.FirstOrDefault(routed => via is not null && routed.Router == via.Type)
            ?? throw NoType();
        var options = ReadOptions(row, family, via, file);
        var rehearsal = new Rehearsal(
            row.Flag(nameof(Simulate), Simulate),
            Speed?.ToReal(nameof(Speed)) ?? 1,
            VirtualTime
        );
        if (
            (Speed is not null || VirtualTime)
            && !rehearsal.Simulate
            && options.Port?.StartsWith("sim:", StringComparison.OrdinalIgnoreCase) != true
        )
        {
            throw Require.Invalid("Speed and VirtualTime are for a simulator. Add -Simulate, or leave them out.");
        }

        var device = Connector.Connect(options, rehearsal, IsWhatIf, Cancel);
        WriteFrames(device, 0);
        WriteObject(device);
    }

    private static FluidException NoType() =>
        Require.Invalid(
            "Give the Type of the device: "
                + $"one of {string.Join(", ", DeviceFamily.All.Select(known => known.Type))}. "
                + "Find-FluidDevice tells what is on a port."
        );

    private ConnectionOptions ReadOptions(ConnectionRow row, DeviceFamily family, FluidDevice? via, string? file)
    {
        // A path in a file counts from that file's folder.
        string Beside(string name, string path) =>
            file is null || _onCommandLine.Contains(name) || path is ['~', ..] ? path : TextFile.Beside(file, path);

        var port = via is null ? row.Text(nameof(Port), Port ?? InputObject?.BaseObject as string) : null;
        return new ConnectionOptions(family.Type)
        {
            Via = via,
            Port = port switch
            {
                null => null,
                ['.', '/', ..] or ['.', '.', '/', ..] => ResolveFile(null, Beside(nameof(Port), port)),
                _ => ResolvePort(port),
            },
            Name = row.Text(nameof(Name), Name),
            Address = row.Number(nameof(Address), Address) is { } address ? family.ParseAddress(address) : null,
            SerialNumber = row.Text(nameof(SerialNumber), SerialNumber),
            BaudRate = row.BaudRate(nameof(BaudRate), BaudRate),
            Parity = row.Parity(nameof(Parity), Parity),
            StopBits = row.StopBits(nameof(StopBits), StopBits),
            Protocol = row.Choice(nameof(Protocol), Protocol),
            Timeout = row.Duration(nameof(Timeout), Timeout),
            RetryCount = row.Integer(nameof(RetryCount), RetryCount),
            Silence = row.Duration(nameof(Silence), Silence),
            Echo = row.Choice(nameof(Echo), Echo) ?? EchoMode.Auto,
            ReadOnly = row.Flag(nameof(ReadOnly), ReadOnly),
            StopOnExit = row.Flag(nameof(StopOnExit), StopOnExit),
            StopTimeout = row.Duration(nameof(StopTimeout), StopTimeout),
            TracePath = row.Text(nameof(TracePath), TracePath) is { } path
                ? ResolveFile(null, Beside(nameof(TracePath), path))
                : null,
        };
    }

    private static FluidDevice Router(object? given) =>
        DeviceLookup.Find<FluidDevice>(DeviceLookup.Reference(given)) switch
        {
            [var only] => only,
            var several => throw new FluidException(
                FluidError.DeviceNotFound,
                $"Via fits several devices: {string.Join(", ", several.AsEnumerable())}. Name one."
            ),
        };
}
