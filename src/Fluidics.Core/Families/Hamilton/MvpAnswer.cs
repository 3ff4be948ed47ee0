namespace Fluidics.Hamilton;

/// <summary>A response string: the status byte and any data (manual 4.2.2).</summary>
internal sealed record MvpAnswer(bool IsBusy, MvpError Error, string Data = "")
{
    /// <summary>Whether the error says that a command was turned down, rather than that the hardware failed.</summary>
    public bool IsRefusal =>
        Error is MvpError.InvalidCommand or MvpError.InvalidOperand or MvpError.InvalidSequence or MvpError.Busy;

    /// <summary>Whether it turns a query down, as it does the valve queries while h factor commands are off.</summary>
    public bool IsRefusedQuery => IsRefusal && Data.Length == 0;

    /// <summary>Whether the error is one that initializing mends.</summary>
    public bool IsValveFault => Error is MvpError.ValveOverload or MvpError.InitializationError;

    /// <summary>Whether it came with <see cref="MvpMemory.ProbeError"/>, which has been taken out.</summary>
    public bool ShowedProbeError { get; init; }

    /// <summary>Whether it acknowledges a repeat, which a unit does even if it refused the original.</summary>
    public bool AnswersRepeat { get; init; }

    public int? Number => Numbers.TryParseDigits(Data, out var value) ? value : null;

    /// <summary>A status byte is 01X0 and four bits of error.</summary>
    public static bool IsStatus(byte value) => (value & 0xD0) == 0x40;

    public static bool IsText(byte value) => value is >= 0x20 and < 0x7F;

    public static MvpAnswer Of(byte status, string data) => new((status & 0x20) == 0, (MvpError)(status & 0x0F), data);

    public override string ToString() =>
        (IsBusy ? "busy" : "ready")
        + (Error == MvpError.None ? "" : $", error {(int)Error} ({MvpErrors.Name(Error)})")
        + (Data.Length == 0 ? "" : $": {Data}");
}
