using Fluidics.Runs;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "FluidRun")]
[OutputType(typeof(FluidRun))]
public sealed class GetFluidRunCommand : FluidCmdlet
{
    [Parameter(Position = 0, ValueFromPipeline = true)]
    [Alias("Id")]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(RunCompleter))]
    public PSObject[]? Run { get; set; }

    private protected override void Process() =>
        WriteObject(
            IsBound(nameof(Run)) ? RunLookup.Find(Run, error => WriteError(error)) : RunFolder.List(),
            enumerateCollection: true
        );
}
