using Fluidics.Lines;

namespace Fluidics.Xavitech;

/// <summary>A write, answered by one unchecked byte ("Response from pump").</summary>
internal sealed class WriteRequest(PumpFrame frame, Effect effect) : PumpRequest(frame)
{
    public const byte Done = 0xA5;
    public const byte Failed = 0x5A;

    public override Effect Effect => effect;

    protected override bool LooksWhole(IList<byte> bytes) => bytes is [Done];

    protected override Scan Judge(byte[] burst)
    {
        var start = Array.FindIndex(burst, IsAnswer);
        if (start < 0)
        {
            return Lines.Scan.Skip(burst.Length);
        }

        // 5A is also a Z in a boot message, and an action cannot be repeated to settle a doubt.
        var isUnclear =
            (burst.Contains(Done) && burst.Contains(Failed))
            || (HasNoise(burst) && (burst[start] == Failed || effect == Effect.Action));
        return isUnclear ? Lines.Scan.Reject
            : start > 0 ? Lines.Scan.Skip(start)
            : Lines.Scan.Reply(1);
    }

    protected override bool IsDoubtful(byte[] burst, Scan verdict) => effect != Effect.Action && HasNoise(burst);

    protected override byte[] DataOf(byte[] reply) =>
        reply[0] == Done
            ? []
            : throw new FluidException(
                FluidError.DeviceRefused,
                $"The pump answered 5A (write failed) to '{Frame}'. {Advice()}"
            )
            {
                DeviceCode = "5A",
            };

    private static bool IsAnswer(byte value) => value is Done or Failed;

    private static bool HasNoise(byte[] burst) => burst.Any(value => !IsAnswer(value) && !IsGlitch(value));

    private string Advice() =>
        Frame.Area == PumpArea.Eeprom
            ? $"The EEPROM takes a write only while RAM {PumpMap.EepromUnlock} holds 1. "
                + "Check that, the offset and the pump's power."
            : "Check the offset and the wiring, then try again.";
}
