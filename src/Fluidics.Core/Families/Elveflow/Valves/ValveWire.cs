using Fluidics.Lines;

namespace Fluidics.Elveflow;

/// <summary>The <c>VALVE</c> and <c>VALVS</c> frames of one unit, in the unit's own channels and bits.</summary>
/// <param name="module">The serial number of a hub that is reached through <paramref name="device"/>.</param>
internal sealed class ValveWire(ElveflowDevice device, int count, string? module = null)
{
    /// <summary>How often reads that must agree are made before giving up. Replies have no checksum.</summary>
    public const int Rounds = 4;

    /// <summary>Whether the unit answers for a channel, or says that it has none such.</summary>
    public bool HasChannel(int channel, CancellationToken cancel)
    {
        var request = ChannelQuery(channel);
        var reply = device.TrySend(request, cancel);
        return !reply.IsRefusal || (reply.IsAboutFields ? false : throw device.Refused(request, reply));
    }

    public bool ReadChannel(int channel, CancellationToken cancel) =>
        device.Send(ChannelQuery(channel), cancel).Integer(1) == 1;

    public int ReadRegister(string command, CancellationToken cancel) =>
        device.Send(ElveflowRequest.Read(command).Expecting(IsRegister).To(module), cancel).Integer(0)!.Value;

    /// <summary>
    /// Finds the valves behind a register without knowing its bit order, by reading each that the order decides. Even
    /// while valves move, each is given as it was at some moment of the call.
    /// </summary>
    public (int Register, ValveSet Open) ReadSingly(int register, int firstChannel, CancellationToken cancel)
    {
        for (var round = 1; ; round++)
        {
            var low = new ValveSet(register);
            var top = low.Mirror(count);
            var certain = low.Within(top);
            var doubtful = low.With(top).Without(certain);
            var found = doubtful.Valves.Where(valve => ReadChannel(valve - 1 + firstChannel, cancel));
            var open = certain.With(ValveSet.Of(found, count));
            if (open == low || open == top || round == Rounds)
            {
                return (register, open);
            }

            register = ReadRegister("VALVS", cancel);
        }
    }

    // A suspended hub refuses every write and holds its valves off, so there a closing write has its way all the same.
    public void WriteChannel(int channel, bool isOn, CancellationToken cancel)
    {
        var write = ElveflowRequest.Write(Effect.Setting, "VALVE", Numbers.Format(channel), isOn ? "1" : "0");
        var reply = device.TrySend(OfChannel(channel, write), cancel);
        if (reply.IsRefusal && !(reply.IsPause && !isOn && !ReadChannel(channel, cancel)))
        {
            throw device.Refused(write, reply);
        }
    }

    public void WriteRegister(int register, Effect effect, CancellationToken cancel)
    {
        var write = RegisterWrite(register, effect);
        var reply = device.TrySend(write, cancel);
        if (reply.IsRefusal && !(reply.IsPause && register == 0 && ReadRegister("VALVS", cancel) == 0))
        {
            throw device.Refused(write, reply);
        }
    }

    public ElveflowRequest RegisterWrite(int register, Effect effect = Effect.Setting) =>
        ElveflowRequest.Write(effect, "VALVS", Numbers.Format(register)).Expecting(IsRegister).To(module);

    private ElveflowRequest ChannelQuery(int channel) =>
        OfChannel(channel, ElveflowRequest.Read("VALVE", Numbers.Format(channel)));

    private ElveflowRequest OfChannel(int channel, ElveflowRequest request) =>
        request
            .Expecting(reply => reply.Values.Length == 2 && reply.Integer(0) == channel && reply.Integer(1) is 0 or 1)
            .To(module);

    private bool IsRegister(ElveflowReply reply) =>
        reply.Values.Length == 1 && reply.Integer(0) <= ValveSet.First(count).Bits;
}
