using Fluidics.Lines;

namespace Fluidics.Hamilton;

/// <summary>A command string to one unit, in the Standard protocol or, with no sequence, in Terminal.</summary>
/// <param name="accepts">Whether a reply with this data can be its answer.</param>
internal sealed class MvpRequest(
    int unit,
    string command,
    Effect effect,
    MvpSequence? sequence,
    Func<string, bool> accepts
) : Request<MvpAnswer>
{
    private bool _mayRepeat;
    private bool _isRepeat;

    public override Effect Effect => effect;

    /// <summary>The reply as it came.</summary>
    public byte[] Frame { get; private set; } = [];

    public override byte[] Encode(int attempt)
    {
        var address = MvpFrames.AddressOf(unit);
        if (sequence is null)
        {
            return MvpFrames.Terminal(address, command);
        }

        // A skipped repeat may carry no data, so all but actions go again under a new number.
        if (attempt == 0 || effect != Effect.Action)
        {
            _mayRepeat = sequence.IsKnown;
            return MvpFrames.Standard(address, sequence.Next(), isRepeat: false, command);
        }

        _isRepeat = true;
        return _mayRepeat && !sequence.WasOvertaken
            ? MvpFrames.Standard(address, sequence.Number, isRepeat: true, command)
            : throw new FluidException(
                FluidError.OutcomeUnknown,
                $"{Require.Quote(command)} got no reply, and a broadcast has made a repeat unsafe, "
                    + "so it may or may not have run. Read the state of the device before you repeat it."
            );
    }

    public override Scan Scan(ArraySegment<byte> bytes, bool isQuiet)
    {
        var scan = MvpFrames.ScanReply(bytes, sequence is not null, out var answer);
        return answer is null || accepts(answer.Data) ? scan : Lines.Scan.Skip(scan.Length);
    }

    public override MvpAnswer Decode(byte[] frame)
    {
        Frame = frame;
        sequence?.Answered();
        MvpFrames.ScanReply(frame, sequence is not null, out var answer);
        return _isRepeat ? answer! with { AnswersRepeat = true } : answer!;
    }
}
