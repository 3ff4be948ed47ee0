namespace Fluidics.Xavitech;

/// <summary>Which pump a frame is for. Zero in either part is the general call.</summary>
internal readonly record struct PumpAddress(int SerialNumber, int NetId)
{
    public const int MaxSerialNumber = 0xFFFFFF;

    public bool IsGeneralCall => SerialNumber == 0 && NetId == 0;

    public static int ParseSerialNumber(string? text) =>
        text is null
            ? 0
            : Require.Range(Numbers.ParseInteger(text, "SerialNumber"), 0, MaxSerialNumber, "SerialNumber");

    public override string ToString() =>
        (SerialNumber, NetId) switch
        {
            (0, 0) => "every pump",
            (0, _) => $"NetID {NetId}",
            (_, 0) => $"serial number {SerialNumber}",
            _ => $"serial number {SerialNumber}, NetID {NetId}",
        };
}
