namespace Fluidics.Tests;

/// <summary>Asks for changes as a user does who says yes to everything, and keeps the warnings.</summary>
internal sealed class WarningListener() : ChangeSource(CancellationToken.None)
{
    public List<string> Warnings { get; } = [];

    public override bool Approve(FluidDevice device, Change change) => true;

    public override void Warn(FluidDevice device, string warning) => Warnings.Add(warning);
}
