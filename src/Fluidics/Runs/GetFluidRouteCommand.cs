using Fluidics.Runs;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "FluidRoute")]
[OutputType(typeof(FluidRoute))]
public sealed class GetFluidRouteCommand : FluidCmdlet
{
    [Parameter(Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [SupportsWildcards]
    [TextList]
    [ArgumentCompleter(typeof(RouteCompleter))]
    public string[] Name { get; set; } = ["*"];

    private protected override void Process()
    {
        var bench = RouteLookup.Connected;
        var names = Name.Where(name => name.IndexOfAny(['*', '?']) >= 0 || Try(() => bench.FindRoute(name))).ToList();
        foreach (var rig in bench.Rigs)
        {
            var routes = rig.Routes.Where(route => names.Exists(name => Fits(name.Trim(), route.Name))).ToList();
            WriteObject(FluidRoute.Read(routes, rig, error => WriteError(error), Cancel), enumerateCollection: true);
        }
    }

    private static bool Fits(string pattern, string name) =>
        new WildcardPattern(
            WildcardPattern.Escape(pattern).Replace("`*", "*").Replace("`?", "?"),
            WildcardOptions.IgnoreCase | WildcardOptions.CultureInvariant
        ).IsMatch(name);
}
