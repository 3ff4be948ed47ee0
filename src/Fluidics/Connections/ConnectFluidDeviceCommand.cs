using Fluidics.Lines;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommunications.Connect, "FluidDevice")]
[OutputType(typeof(FluidDevice))]
public sealed class ConnectFluidDeviceCommand : FluidCmdlet
{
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

    private protected override void Begin() => _onCommandLine = [.. MyInvocation.BoundParameters.Keys];

    private protected override void Process()
    {
        var row = new ConnectionRow(InputObject, _onCommandLine);
        _rows++;
        try
        {
            if (!IsBound(nameof(InputObject)) || row.IsToConnect())
            {
                Connect(row);
            }
        }
        catch (FluidException error) when (error.Device is null && MyInvocation.ExpectingInput)
        {
            throw new FluidException(error.Error, $"Piped row {_rows}{row.Title}: {error.Reason}", error);
        }
    }

    private void Connect(ConnectionRow row)
    {
        var options = ReadOptions(row);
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

    private ConnectionOptions ReadOptions(ConnectionRow row)
    {
        var via = row.Text(nameof(Via), Via) is null ? null : Router(Via ?? TypedText.Cell(InputObject, nameof(Via)));
        var family = (
            row.Choice(nameof(Type), Type) is { } type
                ? DeviceFamily.Of(type)
                : DeviceFamily.All.FirstOrDefault(routed => via is not null && routed.Router == via.Type)
        )
            ?? throw Require.Invalid(
                "Give the Type of the device: "
                    + $"one of {string.Join(", ", DeviceFamily.All.Select(known => known.Type))}. "
                    + "Find-FluidDevice tells what is on a port."
            );
        return new ConnectionOptions(family.Type)
        {
            Via = via,
            Port =
                via is null && row.Text(nameof(Port), Port ?? InputObject?.BaseObject as string) is { } port
                    ? ResolvePort(port)
                    : null,
            Name = row.Text(nameof(Name), Name),
            Address = row.Text(nameof(Address), Address) is { } address ? family.ParseAddress(address) : null,
            SerialNumber = row.Text(nameof(SerialNumber), SerialNumber),
            BaudRate = row.Integer(nameof(BaudRate), BaudRate),
            Parity = row.Choice(nameof(Parity), Parity),
            StopBits = row.StopBits(nameof(StopBits), StopBits),
            Protocol = row.Choice(nameof(Protocol), Protocol),
            Timeout = row.Duration(nameof(Timeout), Timeout),
            RetryCount = row.Integer(nameof(RetryCount), RetryCount),
            Silence = row.Duration(nameof(Silence), Silence),
            Echo = row.Choice(nameof(Echo), Echo) ?? EchoMode.Auto,
            ReadOnly = row.Flag(nameof(ReadOnly), ReadOnly),
            StopOnExit = row.Flag(nameof(StopOnExit), StopOnExit),
            StopTimeout = row.Duration(nameof(StopTimeout), StopTimeout),
            TracePath = row.Text(nameof(TracePath), TracePath) is { } path ? ResolveFile(null, path) : null,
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
