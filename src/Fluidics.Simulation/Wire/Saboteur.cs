namespace Fluidics.Simulation;

/// <summary>One fault rule at work: it picks the exchanges to strike, and damages their replies.</summary>
internal sealed class Saboteur(FaultRule rule)
{
    private static readonly TimeSpan Lateness = TimeSpan.FromMilliseconds(700);
    private static readonly TimeSpan Gap = TimeSpan.FromMilliseconds(50);

    private readonly Random _chance = new(rule.Seed);
    private readonly SimulatorFault[] _faults = [.. rule.Faults.Where(fault => fault != SimulatorFault.Echo)];
    private int _toSkip = rule.Skip;
    private int _left = rule.Count;

    public TimeSpan? Delay => rule.Delay;

    public bool IsSpent => _left == 0 || (_faults.Length == 0 && rule.Rewrite is null);

    /// <summary>The fault for this request, if it is to have one. A rewrite counts as a corrupted reply.</summary>
    public SimulatorFault? Pick(byte[] request)
    {
        if (IsSpent || !Matches(request))
        {
            return null;
        }

        if (_toSkip > 0)
        {
            _toSkip--;
            return null;
        }

        return _chance.NextDouble() >= rule.Rate ? null
            : rule.Rewrite is null ? _faults[_chance.Next(_faults.Length)]
            : SimulatorFault.CorruptReply;
    }

    public void Spend() => _left -= _left == int.MaxValue ? 0 : 1;

    public IEnumerable<Burst> Damage(SimulatorFault fault, byte[] reply)
    {
        var cut = _chance.Next(Math.Min(1, reply.Length - 1), reply.Length);
        return rule.Rewrite?.Invoke(reply)
            ?? fault switch
            {
                SimulatorFault.LostReply or SimulatorFault.PowerCut or SimulatorFault.Unplug => [],
                SimulatorFault.LateReply => [new(reply, Delay ?? Lateness)],
                SimulatorFault.SplitReply => [new([.. reply.Take(cut)]), new([.. reply.Skip(cut)], Delay ?? Gap)],
                SimulatorFault.CutReply => [new([.. reply.Take(cut)])],
                SimulatorFault.CorruptReply => [new(Flip(reply))],
                SimulatorFault.DoubleReply => [new([.. reply, .. reply])],
                SimulatorFault.Noise => [new(Surround(reply))],
                _ => [new(reply)],
            };
    }

    private bool Matches(byte[] request) =>
        rule.Match is not { } text
        || ByteString.Printable(request).IndexOf(text, StringComparison.Ordinal) >= 0
        || (text.Contains(' ') && ByteString.Hex(request).IndexOf(text, StringComparison.OrdinalIgnoreCase) >= 0);

    private byte[] Flip(byte[] reply)
    {
        byte[] copy = [.. reply];
        copy[_chance.Next(copy.Length)] ^= (byte)(1 << _chance.Next(8));
        return copy;
    }

    private byte[] Surround(byte[] reply)
    {
        var sides = _chance.Next(1, 4);
        return [.. (sides & 1) != 0 ? Stray() : [], .. reply, .. (sides & 2) != 0 ? Stray() : []];
    }

    // A transceiver that switches direction mostly makes 00 or FF.
    private byte[] Stray() =>
        [
            .. Enumerable
                .Range(0, _chance.Next(1, 4))
                .Select(_ =>
                    (byte)(
                        _chance.Next(3) switch
                        {
                            0 => 0x00,
                            1 => 0xFF,
                            _ => _chance.Next(256),
                        }
                    )
                ),
        ];
}
