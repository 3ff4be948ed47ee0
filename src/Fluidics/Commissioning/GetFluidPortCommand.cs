using Fluidics.Discovery;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "FluidPort")]
[OutputType(typeof(FluidPort))]
public sealed class GetFluidPortCommand : FluidCmdlet
{
    [Parameter(Position = 0, ValueFromPipelineByPropertyName = true)]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(PortCompleter))]
    public string[]? Port { get; set; }

    private protected override void Process()
    {
        var ports = FluidPort.List();
        foreach (var name in Port ?? ["*"])
        {
            Try(() => WriteObject(Matching(ports, name), enumerateCollection: true));
        }
    }

    private static FluidPort[] Matching(IReadOnlyList<FluidPort> ports, string name)
    {
        if (name.IndexOfAny(['*', '?']) >= 0)
        {
            var pattern = new WildcardPattern(name, WildcardOptions.IgnoreCase);
            return [.. ports.Where(port => pattern.IsMatch(port.Port) || pattern.IsMatch(port.StableName))];
        }

        var present =
            ports.Count == 0 ? "This machine has no serial ports" : $"This machine has {string.Join(", ", ports)}";
        return
        [
            PortList.Find(Lines.Endpoint.Parse(name))
                ?? throw new FluidException(
                    FluidError.PortNotFound,
                    $"There is no serial port {Require.Quote(name)}. {present}. Check that the adapter is plugged in."
                ),
        ];
    }
}
