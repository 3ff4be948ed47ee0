namespace Fluidics.Elveflow;

/// <summary>
/// A step as the device stores it (SREAD). The manual does not say what the numbers mean, so they are given as read.
/// </summary>
public sealed class SequencerRow
{
    private readonly ElveflowReply _reply;

    internal SequencerRow(string device, int channel, ElveflowReply reply) =>
        (Device, Channel, _reply) = (device, channel, reply);

    public string Device { get; }

    public int Channel { get; }

    public int Step => _reply.Integer(0)!.Value;

    public string SerialNumber => _reply.Values[1];

    public int CommandId => _reply.Integer(2)!.Value;

    public bool IsWrite => _reply.Integer(3) == 1;

    public string Target => _reply.Values[4];

    public ValueList<double> Reals => new(_reply.Values.Skip(5).Take(2).Select(text => ModuleValues.Read(text)!.Value));

    /// <summary>Five or six of them.</summary>
    public ValueList<long> Integers => new(_reply.Values.Skip(7).Select(text => (long)ModuleValues.Read(text)!.Value));

    /// <summary>The whole row, as the device sent it.</summary>
    public string Text => string.Join(":", _reply.Values);

    public override string ToString() => Text;

    internal static bool Fits(ElveflowReply reply, int step) =>
        reply.Values.Length is 12 or 13
        && reply.Integer(0) == step
        && reply.Integer(2) is not null
        && reply.Integer(3) is 0 or 1
        && reply.Values.Skip(5).All(text => ModuleValues.Read(text) is not null);
}
