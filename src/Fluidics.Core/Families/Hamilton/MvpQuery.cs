namespace Fluidics.Hamilton;

/// <summary>
/// A query and the shape of its answer (manual 5.6, 6.2). Replies name no command, so the shape is all that ties one to
/// its query.
/// </summary>
/// <param name="CanNumber">Its number in table E-2, for the six that CAN has.</param>
/// <param name="Max">The largest answer, where that is a number.</param>
internal sealed record MvpQuery(string Text, string Meaning, string? CanNumber = null, int? Max = null)
{
    public static MvpQuery Status { get; } = new("Q", "status", "29");

    public static MvpQuery Buffer { get; } = new("F", "command buffer", "10", 1);

    public static MvpQuery Firmware { get; } = new("&", "firmware", "23");

    public static MvpQuery Checksum { get; } = new("#", "firmware checksum");

    public static MvpQuery Input1 { get; } = new("?13", "input 1", "13", 1);

    public static MvpQuery Input2 { get; } = new("?14", "input 2", "14", 1);

    public static MvpQuery Constant { get; } = new("?22", "the constant 255", "22", 255);

    public static MvpQuery Condition { get; } = new("?20000", "valve status", Max: 255);

    public static MvpQuery ValveType { get; } = new("?21000", "valve type", Max: 9);

    public static MvpQuery Logical { get; } = new("?23000", "logical position", Max: 6);

    public static MvpQuery Position { get; } = new("?24000", "position", Max: MvpTravel.MaxPosition);

    public static MvpQuery Angle { get; } = new("?25000", "angle", Max: 359);

    public static MvpQuery Outputs { get; } = new("?37000", "outputs", Max: 7);

    /// <summary>No query of the MVP/4, which refuses it. A PSD syringe pump answers with a number.</summary>
    public static MvpQuery Syringe { get; } = new("?", "syringe position", "0", int.MaxValue);

    public static IReadOnlyList<MvpQuery> All { get; } =
    [
        Status,
        Buffer,
        Firmware,
        Checksum,
        Input1,
        Input2,
        Constant,
        Condition,
        ValveType,
        Logical,
        Position,
        Angle,
        Outputs,
    ];

    public bool HasData => Text[0] != 'Q';

    /// <summary>Whether it is refused while h factor commands are off.</summary>
    public bool IsExtended => Text.Length >= 6;

    public static MvpQuery? Find(MvpInstruction instruction)
    {
        var text = instruction.Letter == '?' ? instruction.ToString() : instruction.Letter.ToString();
        return All.FirstOrDefault(query => query.Text == text);
    }

    /// <summary>
    /// Whether this can be its answer. A refusal has no data, and nor may an answer after a power cut.
    /// </summary>
    public bool Accepts(string data) =>
        data.Length == 0 || (HasData && (Max is null || (Numbers.TryParseDigits(data, out var value) && value <= Max)));
}
