using Fluidics.Xavitech;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommunications.Send, "XavitechFrame", SupportsShouldProcess = true, DefaultParameterSetName = Read)]
[OutputType(typeof(XavitechExchange))]
public sealed class SendXavitechFrameCommand : ActionCmdlet<XavitechPump>
{
    private const string Read = "Read";
    private const string Write = "Write";
    private const string Frame = "Frame";

    [Parameter(ParameterSetName = Read)]
    [Parameter(ParameterSetName = Write)]
    [Choice]
    public XavitechMemory Memory { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = Read)]
    [Parameter(Mandatory = true, ParameterSetName = Write)]
    [Number]
    public Number? Offset { get; set; }

    [Parameter(ParameterSetName = Read)]
    [Number]
    public Number? Count { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = Write)]
    [AllowEmptyCollection]
    [NumberList]
    public Number[]? Data { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = Frame)]
    [AllowEmptyCollection]
    [NumberList]
    public Number[]? Bytes { get; set; }

    private protected override PlannedChange Plan(XavitechPump device)
    {
        var frame =
            Bytes is not null ? PumpFrame.Parse(ToBytes(Bytes, nameof(Bytes)))
            : Data is not null
                ? PumpFrame.Write(device.Target, Memory, Offset!.ToInteger(nameof(Offset)), ToBytes(Data, nameof(Data)))
            : PumpFrame.Read(
                device.Target,
                Memory,
                Offset!.ToInteger(nameof(Offset)),
                Count?.ToInteger(nameof(Count)) ?? 2
            );

        XavitechExchange? exchange = null;
        XavitechExchange Send() =>
            Data is null ? device.Send(frame.Bytes, Cancel) : device.Write(Memory, frame.Offset, frame.Data, Cancel);
        var danger =
            !frame.TouchesEeprom ? null
            : frame.Area == PumpArea.Eeprom ? "This writes the pump's EEPROM."
            : "This opens the pump's EEPROM to writes.";
        var warning =
            frame.Address != device.Target
                ? $"The frame is for {frame.Address}, and this connection is for {device.Target}."
            : frame.Area == PumpArea.Reset ? device.RestartNotice
            : null;
        return new(
            $"Send '{frame}'",
            () => exchange = frame.IsChange ? Send() : device.RetryAfterStop(Send, Cancel),
            danger,
            warning
        )
        {
            IsQuery = !frame.IsChange,
            Report = () => exchange,
        };
    }

    /// <summary>Numbers, or one string of hex pairs as the trace prints them.</summary>
    private static byte[] ToBytes(Number[] values, string what)
    {
        if (values is not [var only] || !only.ToString().Trim().Contains(' '))
        {
            return Array.ConvertAll(values, value => (byte)value.ToInteger(0, byte.MaxValue, $"{what} value"));
        }

        return ByteString.TryParseHex(only.ToString(), out var bytes)
            ? bytes
            : throw Require.Invalid(
                $"{what} {Require.Quote(only.ToString())} is not pairs of hex digits. "
                    + "Give those, such as '88 13', or numbers with commas between, such as 136, 19."
            );
    }
}
