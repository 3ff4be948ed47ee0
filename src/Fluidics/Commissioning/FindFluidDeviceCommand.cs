using Fluidics.Discovery;
using Fluidics.Lines;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Find, "FluidDevice")]
[OutputType(typeof(FoundDevice))]
public sealed class FindFluidDeviceCommand : FluidCmdlet
{
    private readonly List<Endpoint> _ports = [];
    private SearchOptions _options = new();

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [ArgumentCompleter(typeof(PortCompleter))]
    public string[] Port { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ChoiceList]
    public DeviceType[]? Type { get; set; }

    [Parameter]
    [NumberList]
    public Number[]? Address { get; set; }

    [Parameter]
    [Number]
    public Number? BaudRate { get; set; }

    [Parameter]
    [Choice]
    public WireProtocol? Protocol { get; set; }

    [Parameter]
    [Duration]
    public Duration? Timeout { get; set; }

    [Parameter]
    public SwitchParameter Exhaustive { get; set; }

    private protected override void Begin()
    {
        _options = new SearchOptions
        {
            Types = Type ?? [],
            Addresses = Address is []
                ? throw Require.Invalid("Address is empty. Check the variable, or leave -Address out.")
                : [.. Address?.Select(address => address.ToString()) ?? []],
            BaudRate = BaudRate?.ToInteger(nameof(BaudRate)),
            Protocol = Protocol,
            Timeout = Timeout?.ToTimeSpan(nameof(Timeout)),
            IsExhaustive = Exhaustive,
        };
        _options.Targets();
    }

    private protected override void Process() =>
        Array.ForEach(Port, port => Try(() => _ports.Add(Endpoint.Parse(ResolvePort(port)))));

    private protected override void End()
    {
        foreach (
            var findings in DeviceSearch.Run(
                _ports,
                _options,
                (status, done) => ShowProgress("Searching for devices", status, done),
                Cancel
            )
        )
        {
            Report(findings);
        }
    }

    private void Report(PortFindings findings)
    {
        foreach (var line in findings.Skipped)
        {
            WriteVerbose($"{findings.Port} cannot take {line}, which was skipped.");
        }

        WriteObject(findings.Devices, enumerateCollection: true);
        foreach (var warning in findings.Warnings)
        {
            WriteWarning($"{findings.Port}: {warning}");
        }

        if (findings.Failure is { } failure)
        {
            WriteError(failure);
        }
        else if (findings is { Devices: [], Warnings: [] })
        {
            WriteWarning(
                $"{findings.Port}: No device answered. "
                    + "Check the power and the wiring, or widen the search with -Address or -Timeout."
            );
        }
    }
}
