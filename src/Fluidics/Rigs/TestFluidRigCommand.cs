using Fluidics.Rigs;

namespace Fluidics.Commands;

[Cmdlet(VerbsDiagnostic.Test, "FluidRig", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(RigDifference))]
public sealed class TestFluidRigCommand : RigCmdlet
{
    private protected override Action Visit(RigSession session, RigDevice entry, CancellationToken cancel)
    {
        var differences = session.Test(entry, cancel);
        return () =>
        {
            var settings = string.Join(", ", differences.Select(difference => difference.Setting));
            WriteVerbose(
                $"{entry.Name}: {(differences.Count == 0 ? "as the rig wants it" : $"differs in {settings}")}"
            );
            WriteObject(differences, enumerateCollection: true);
        };
    }
}
