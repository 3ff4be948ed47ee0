using Fluidics.Lines;

namespace Fluidics.Xavitech;

/// <summary>"Reset pump", for which the manual shows no reply.</summary>
internal sealed class ResetRequest(PumpFrame frame) : PumpRequest(frame)
{
    public override Effect Effect => Effect.Action;

    public override bool ExpectsReply => false;

    protected override bool LooksWhole(IList<byte> bytes) => false;

    protected override Scan Judge(byte[] burst) => Lines.Scan.Skip(burst.Length);

    protected override byte[] DataOf(byte[] reply) => [];
}
