using System.Text;
using Fluidics.Lines;

namespace Fluidics.Hamilton;

/// <summary>Manual table 4-9.</summary>
internal enum MvpFrameType
{
    OnTheFly = 0,
    Action = 1,
    Common = 2,
    Start = 3,
    Middle = 4,
    Report = 6,
}

/// <summary>The MVP/4's CAN frames (manual 4.4). No I/O.</summary>
internal static class MvpCanFrames
{
    // An id is the direction, three bits of group, four of address and three of type (table 4-8).
    private const int FromUnit = 0x400;
    private const int BootGroup = 0x080;
    private const int WorkGroup = 0x100;
    private const int DirectionAndGroup = 0x780;

    public static CanFrame To(int unit, MvpFrameType type, string text) =>
        new(WorkGroup | (unit << 3) | (int)type, Encoding.ASCII.GetBytes(text));

    /// <summary>The frames of an action string. The last one sets it off.</summary>
    public static CanFrame[] Split(int unit, string text)
    {
        var last = Math.Max(0, text.Length - 1) / CanFrame.MaxData;
        return
        [
            .. Enumerable
                .Range(0, last + 1)
                .Select(i =>
                    i == last
                        ? To(unit, MvpFrameType.Action, text.Substring(i * CanFrame.MaxData))
                        : To(
                            unit,
                            i == 0 ? MvpFrameType.Start : MvpFrameType.Middle,
                            text.Substring(i * CanFrame.MaxData, CanFrame.MaxData)
                        )
                ),
        ];
    }

    /// <summary>The unit's working group and its address, twice (4.4.1, example 1).</summary>
    public static CanFrame BootAnswer(int unit) => new(BootGroup, [(byte)(0x20 + unit), (byte)(0x20 + unit)]);

    public static int UnitOf(CanFrame frame) => (frame.Id >> 3) & 0x0F;

    public static MvpFrameType TypeOf(CanFrame frame) => (MvpFrameType)(frame.Id & 0x07);

    public static bool IsBootRequest(CanFrame frame) =>
        (frame.Id & DirectionAndGroup) == (FromUnit | BootGroup) && TypeOf(frame) == MvpFrameType.Common;

    public static bool IsResponse(CanFrame frame) => (frame.Id & DirectionAndGroup) == (FromUnit | WorkGroup);

    /// <summary>A response is the status byte, a NUL and any text. Null if this is none.</summary>
    public static MvpAnswer? ReadAnswer(IReadOnlyList<byte> data)
    {
        var text = data.Skip(2).Reverse().SkipWhile(value => value == 0).Reverse().ToArray();
        return data is [var status, 0, ..] && MvpAnswer.IsStatus(status) && text.All(MvpAnswer.IsText)
            ? MvpAnswer.Of(status, Encoding.ASCII.GetString(text))
            : null;
    }

    /// <summary>Words for whole SLCAN lines; null if the bytes are anything else.</summary>
    public static string? Describe(byte[] bytes)
    {
        var words = new List<string>();
        for (var at = 0; at < bytes.Length;)
        {
            var line = SlcanLine.Read(bytes, at);
            if (line.Kind is SlcanKind.Partial or SlcanKind.Bad || (line.Kind == SlcanKind.Other && line.Length == 1))
            {
                return null;
            }

            words.Add(
                line.Frame is { } frame ? Describe(frame)
                : line.Kind == SlcanKind.Other
                    ? "adapter: " + ByteString.Printable(bytes.Skip(at).Take(line.Length - 1))
                : line.Kind == SlcanKind.Accepted ? "adapter: ok"
                : "adapter: refused"
            );
            at += line.Length;
        }

        return string.Join("; ", words);
    }

    private static string Describe(CanFrame frame)
    {
        var (type, text) = (TypeOf(frame), ByteString.Printable(frame.Data));
        if (IsResponse(frame))
        {
            return $"unit {UnitOf(frame)} "
                + (type, ReadAnswer(frame.Data)) switch
                {
                    _ when text.Length == 0 => "acknowledges",
                    (_, null) => "..." + text,
                    (MvpFrameType.Start, var answer) => $"{answer}...",
                    (MvpFrameType.Report, var answer) => $"{answer}",
                    (_, var answer) => $"done, {answer}",
                };
        }

        return IsBootRequest(frame) ? $"unit {UnitOf(frame)} asks to boot"
            : frame is { Id: BootGroup, Data: [var unit, _] } ? $"boot unit {unit & 0x0F}"
            : (frame.Id & DirectionAndGroup) != WorkGroup
                ? $"frame {Numbers.Format(frame.Id, "X3")} {ByteString.Hex(frame.Data)}".TrimEnd()
            : type switch
            {
                MvpFrameType.Report => MvpQuery.All.FirstOrDefault(query => query.CanNumber == text)?.Text
                    ?? $"report {text}",
                MvpFrameType.Common => $"common command {text}",
                MvpFrameType.Start or MvpFrameType.Middle => text + "...",
                _ => text,
            };
    }
}
