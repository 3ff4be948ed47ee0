using Fluidics.Lines;

namespace Fluidics.Hamilton;

/// <summary>The Standard and Terminal protocols, on RS-232 or RS-485 (manual 4.2, 4.3).</summary>
internal sealed class MvpSerialChannel(DeviceLink link) : MvpChannel(link)
{
    private readonly MvpSequence[] _sequences = link.Bus.Shared("MVP/4 sequences", () =>
        Enumerable.Range(0, 16).Select(_ => new MvpSequence()).ToArray()
    );

    protected override int Broadcasts => _sequences[Address].Broadcasts;

    /// <summary>Null in Terminal, which has no sequence numbers.</summary>
    private MvpSequence? Sequence => Link.Options.Protocol == WireProtocol.Standard ? _sequences[Address] : null;

    protected override MvpAnswer Query(MvpQuery query, CancellationToken cancel) =>
        Link.Exchange(RequestFor(query), cancel);

    protected override MvpAnswer Send(MvpJob job, CancellationToken cancel)
    {
        var resends = job.MayRepeat && Sequence is not null ? Link.RetryCount : 0;
        if (resends > 0 && !Sequence!.IsKnown)
        {
            Ask(MvpQuery.Buffer, cancel);
        }

        // Only a command that the manual does not know could be answered with data.
        return Link.Exchange(
            new MvpRequest(Address, job.Command, Effect.Action, Sequence, data => data.Length == 0 || !job.IsBrief),
            cancel,
            resends
        );
    }

    public override MvpAnswer Terminate(CancellationToken cancel) =>
        Link.Exchange(new MvpRequest(Address, "T", Effect.Setting, Sequence, data => data.Length == 0), cancel);

    public void Broadcast(MvpBroadcast group, string command, CancellationToken cancel) =>
        Link.Exchange(new BroadcastRequest(this, group, command), cancel);

    public override IEnumerable<Inspection> Inspections() => [new("Reply framing", cancel =>
            {
                var request = RequestFor(MvpQuery.Status);
                Link.Exchange(request, cancel);
                return (
                    CheckResult.Info,
                    $"{Link.Options.Protocol} replies come {(request.Frame[0] == 0xFF ? "with" : "without")} "
                        + $"a leading FF: {ByteString.Hex(request.Frame)}."
                );
            })];

    private MvpRequest RequestFor(MvpQuery query) => new(Address, query.Text, Effect.Query, Sequence, query.Accepts);

    private sealed class BroadcastRequest(MvpSerialChannel channel, MvpBroadcast group, string command) : Request<bool>
    {
        public override Effect Effect => Effect.Action;

        public override bool ExpectsReply => false;

        public override byte[] Encode(int attempt)
        {
            var address = MvpFrames.AddressOf(channel.Address, group);
            var frame = channel.Sequence is { } own
                ? MvpFrames.Standard(address, own.Next(), isRepeat: false, command)
                : MvpFrames.Terminal(address, command);
            foreach (
                var sequence in channel._sequences.Skip(MvpFrames.FirstOf(channel.Address, group)).Take((int)group)
            )
            {
                sequence.Overtake();
            }

            return frame;
        }

        public override Scan Scan(ArraySegment<byte> bytes, bool isQuiet) => Lines.Scan.Skip(bytes.Count);

        public override bool Decode(byte[] frame) => true;
    }
}
