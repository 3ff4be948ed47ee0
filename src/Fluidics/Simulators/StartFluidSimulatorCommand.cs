using Fluidics.Lines;
using Fluidics.Simulation;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Start, "FluidSimulator")]
[OutputType(typeof(FluidSimulator))]
public sealed class StartFluidSimulatorCommand : SimulatorSetupCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [Choice]
    public DeviceType Type { get; set; }

    [Parameter]
    public string? Name { get; set; }

    [Parameter]
    [NumberList]
    public Number[]? Address { get; set; }

    [Parameter]
    [TextList]
    public string[]? SerialNumber { get; set; }

    [Parameter]
    [Choice]
    public WireProtocol? Protocol { get; set; }

    [Parameter]
    [Number]
    public Number? BaudRate { get; set; }

    [Parameter]
    [Choice]
    public LineParity? Parity { get; set; }

    [Parameter]
    [Choice]
    public LineStopBits? StopBits { get; set; }

    [Parameter]
    [Choice]
    public SimulatorTransport Transport { get; set; }

    [Parameter]
    [Number]
    public Number? Speed { get; set; }

    [Parameter]
    public SwitchParameter VirtualTime { get; set; }

    [Parameter]
    public SwitchParameter Paced { get; set; }

    [Parameter]
    [Number]
    public Number? TcpPort { get; set; }

    [Parameter]
    public string? LinkPath { get; set; }

    private protected override void Process()
    {
        var rule = ReadFaultRule();
        var simulator = FluidSimulator.Start(
            new SimulatorOptions(Type)
            {
                Name = Name,
                Addresses =
                [
                    .. (Address ?? []).Select(address => DeviceFamily.Of(Type).ParseAddress(address.ToString())),
                ],
                SerialNumbers = SerialNumber ?? [],
                Protocol = Protocol,
                BaudRate = BaudRate?.ToInteger(nameof(BaudRate)),
                Parity = Parity,
                StopBits = StopBits,
                Transport = Transport,
                Speed = Speed?.ToReal(nameof(Speed)) ?? 1,
                VirtualTime = VirtualTime,
                Paced = Paced,
                TcpPort = TcpPort?.ToInteger(nameof(TcpPort)) ?? 0,
                LinkPath = LinkPath is null ? null : ResolveFile(null, LinkPath),
            }
        );
        try
        {
            (simulator.Owner, simulator.IsWhatIf) = (DeviceRegistry.Owner, IsWhatIf);
            ApplyOptions(simulator);
        }
        catch (FluidException)
        {
            simulator.Dispose();
            throw;
        }

        if (rule is not null)
        {
            simulator.Inject(rule);
        }

        WriteObject(simulator);
    }
}
