namespace Fluidics.Lines;

/// <summary>A CAN data frame with an 11-bit id and up to eight bytes.</summary>
internal sealed record CanFrame(int Id, byte[] Data)
{
    public const int MaxData = 8;
}
