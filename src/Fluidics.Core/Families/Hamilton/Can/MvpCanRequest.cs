using Fluidics.Lines;

namespace Fluidics.Hamilton;

/// <summary>
/// A CAN frame to a unit, answered by a report or else by an acknowledgement (manual 4.4.1). The reply is null if the
/// unit asks to boot instead.
/// </summary>
/// <param name="query">The query that the frame asks, if it is one.</param>
/// <param name="sending">Called as the frame goes out.</param>
internal sealed class MvpCanRequest(CanFrame frame, Effect effect, MvpQuery? query = null, Action? sending = null)
    : Request<MvpAnswer?>
{
    private const int LongestReport = 256;

    public override Effect Effect => effect;

    public override byte[] Encode(int attempt)
    {
        sending?.Invoke();
        return SlcanLine.Encode(frame);
    }

    public override Scan Scan(ArraySegment<byte> bytes, bool isQuiet) => Read(bytes, out _);

    public override MvpAnswer? Decode(byte[] frame)
    {
        Read(frame, out var answer);
        return answer;
    }

    /// <summary>The adapter's acknowledgement just before the reply counts as a part of it, and not as noise.</summary>
    private Scan Read(IList<byte> bytes, out MvpAnswer? answer)
    {
        if (SlcanLine.Read(bytes, 0) is not { Kind: SlcanKind.Accepted, Length: var length })
        {
            return ReadFrames(bytes, out answer);
        }

        answer = null;
        var scan = length == bytes.Count ? Lines.Scan.NeedMore : ReadFrames(bytes.Skip(length).ToArray(), out answer);
        return scan.Kind == ScanKind.NeedMore ? scan : scan with { Length = length + scan.Length };
    }

    private Scan ReadFrames(IList<byte> bytes, out MvpAnswer? answer)
    {
        answer = null;
        var line = SlcanLine.Read(bytes, 0);
        if (line.Kind == SlcanKind.Partial)
        {
            return Lines.Scan.NeedMore;
        }

        if (line.Frame is { } boot && MvpCanFrames.IsBootRequest(boot) && IsSameUnit(boot))
        {
            return Lines.Scan.Reply(line.Length);
        }

        if (line.Frame is not { } first || !MvpCanFrames.IsResponse(first) || !IsSameUnit(first))
        {
            return Lines.Scan.Skip(line.Length);
        }

        var type = MvpCanFrames.TypeOf(first);
        if (query is not null && type == MvpFrameType.Start)
        {
            return ReadLongReport(bytes, line, out answer);
        }

        // An acknowledgement has no status. The unit has set to work, and tells how it went at the end.
        answer =
            type != MvpCanFrames.TypeOf(frame) ? null
            : query is null
                ? first.Data.Length == 0 ? new MvpAnswer(IsBusy: true, MvpError.None)
                    : null
            : Accepted(first.Data);
        return answer is null ? Lines.Scan.Skip(line.Length) : Lines.Scan.Reply(line.Length);
    }

    private Scan ReadLongReport(IList<byte> bytes, SlcanLine start, out MvpAnswer? answer)
    {
        answer = null;
        var data = start.Frame!.Data.ToList();
        for (
            var at = start.Length;
            at < bytes.Count && SlcanLine.Read(bytes, at) is { Kind: not SlcanKind.Partial } line;

        )
        {
            at += line.Length;
            var isOurs = line.Frame is { } seen && MvpCanFrames.IsResponse(seen) && IsSameUnit(seen);
            var type = isOurs ? MvpCanFrames.TypeOf(line.Frame!) : (MvpFrameType?)null;

            // A bad line may have been a part of this report.
            if (line.Kind == SlcanKind.Bad || type == MvpFrameType.Start || data.Count > LongestReport)
            {
                return Lines.Scan.Skip(start.Length);
            }

            if (
                type is MvpFrameType.Middle or MvpFrameType.Report
                || (type == MvpFrameType.Action && line.Frame!.Data is not ([] or [_, 0]))
            )
            {
                data.AddRange(line.Frame!.Data);
                if (type != MvpFrameType.Middle)
                {
                    answer = Accepted(data);
                    return answer is null ? Lines.Scan.Skip(at) : Lines.Scan.Reply(at);
                }
            }
        }

        return Lines.Scan.NeedMore;
    }

    private MvpAnswer? Accepted(IReadOnlyList<byte> data) =>
        MvpCanFrames.ReadAnswer(data) is { } answer && query!.Accepts(answer.Data) ? answer : null;

    private bool IsSameUnit(CanFrame other) => MvpCanFrames.UnitOf(other) == MvpCanFrames.UnitOf(frame);
}
