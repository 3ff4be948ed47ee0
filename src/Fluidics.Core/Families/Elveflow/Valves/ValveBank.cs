using Fluidics.Lines;

namespace Fluidics.Elveflow;

/// <summary>
/// The valves of one device, in valve numbers. The manuals leave the bit order of <c>VALVS</c> in doubt, so it is
/// learned from the device, and no write depends on it before then.
/// </summary>
internal sealed class ValveBank(ElveflowDevice device, int count, int? firstChannel)
{
    /// <summary>How often reads that must agree are made before giving up. Replies have no checksum.</summary>
    private const int Rounds = 4;

    public int Count => count;

    public ValveSet All { get; } = ValveSet.First(count);

    /// <summary>Whether valve 1 is the register's top bit; null until a lopsided pattern has shown it.</summary>
    public bool? IsFirstTopBit => Known.IsFirstTopBit;

    private ValveFacts Known => device.Link.Shared.Learned<ValveFacts>();

    /// <summary>The channel number of valve 1. A read of channel 0 settles it.</summary>
    public int FirstChannel(CancellationToken cancel) =>
        firstChannel
        ?? (
            Known.FirstChannel ??= Agreed(() =>
            {
                var request = ChannelQuery(0);
                var reply = device.TrySend(request, cancel);
                return reply.Code == "C0" ? 1
                    : reply.IsRefusal ? throw device.Refused(request, reply)
                    : 0;
            })
        );

    public bool Read(int valve, CancellationToken cancel) =>
        device.Send(ChannelQuery(valve - 1 + FirstChannel(cancel)), cancel).Integer(1) == 1;

    /// <summary>The valves that are on.</summary>
    public ValveSet Read(CancellationToken cancel) => Interpret(() => ReadRegister("VALVS", cancel), cancel).Open;

    public int ReadRegister(string command, CancellationToken cancel) =>
        device.Send(ElveflowRequest.Read(command).Expecting(IsRegister), cancel).Integer(0)!.Value;

    /// <summary>Reads a register and says which valves it stands for, learning the bit order if that matters.</summary>
    public (int Register, ValveSet Open) Interpret(Func<int> read, CancellationToken cancel)
    {
        for (var round = 0; round < Rounds; round++)
        {
            var register = read();
            var (low, top) = (new ValveSet(register), new ValveSet(register).Mirror(count));
            if (Known.IsFirstTopBit is var isFirstTopBit && (low == top || isFirstTopBit is not null))
            {
                return (register, isFirstTopBit == true ? top : low);
            }

            // A valve and its mirror image must differ, and the register must have stood still meanwhile.
            var valve = top.Without(low).Valves.First();
            var isOn = Read(valve, cancel);
            if (isOn != Read(count + 1 - valve, cancel) && read() == register)
            {
                Known.IsFirstTopBit = isOn;
                return (register, isOn ? top : low);
            }
        }

        throw Unsteady();
    }

    /// <summary>Turns the <paramref name="affected"/> valves on or off, leaves the rest, and reads them back.</summary>
    public void Write(ValveSet affected, ValveSet on, CancellationToken cancel)
    {
        using var scope = device.Link.BeginChange(ref cancel);
        if (affected.Valves.ToArray() is [var only])
        {
            WriteValve(only, on.Contains(only), cancel);
            AfterWrite(() => Confirm(affected, on, () => Read(only, cancel) ? affected : default));
        }
        else if (!affected.IsEmpty)
        {
            WriteSeveral(affected, on, device.Link.RetryCount, cancel);
            AfterWrite(() => Confirm(affected, on, () => Read(cancel)));
        }
    }

    /// <summary>
    /// Those of the valves that are off. Replies have no checksum, so a finding has to be read again.
    /// </summary>
    public ValveSet FindClosed(ValveSet valves, CancellationToken cancel) =>
        valves.IsEmpty || valves.Without(Read(cancel)).IsEmpty ? default : Agreed(() => valves.Without(Read(cancel)));

    public void WriteRegister(int register, CancellationToken cancel)
    {
        device.Send(RegisterWrite(register), cancel);
        AfterWrite(() => ConfirmRegister(register, cancel));
    }

    /// <summary>Zero is the same in either bit order, so this is one frame from the start.</summary>
    public void CloseAll(CancellationToken cancel)
    {
        var request = RegisterWrite(0);

        // A suspended hub refuses the write, and holds its valves off by itself.
        if (device.TrySend(request, cancel) is { IsRefusal: true, Code: not "P0" } refusal)
        {
            throw device.Refused(request, refusal);
        }

        AfterWrite(() => ConfirmRegister(0, cancel));
    }

    /// <summary>The checks that show how this firmware numbers its valves.</summary>
    public IEnumerable<Inspection> Inspections() =>
        [
            new("Valves", cancel => (CheckResult.Pass, $"On: {Read(cancel)}")),
            new("VALVE channels", cancel => (CheckResult.Info, $"Valve 1 is channel {FirstChannel(cancel)}")),
            new("VALVS bit order", _ => (
                    CheckResult.Info,
                    IsFirstTopBit switch
                    {
                        true => "Valve 1 is the top bit",
                        false => "Valve 1 is the lowest bit",
                        null => "Not known yet: it shows once one valve is on",
                    }
                )),
        ];

    private static ElveflowRequest ChannelQuery(int channel) =>
        OfChannel(channel, ElveflowRequest.Read("VALVE", Numbers.Format(channel)));

    private static ElveflowRequest OfChannel(int channel, ElveflowRequest request) =>
        request.Expecting(reply =>
            reply.Values.Length == 2 && reply.Integer(0) == channel && reply.Integer(1) is 0 or 1
        );

    private bool IsRegister(ElveflowReply reply) => reply.Values.Length == 1 && reply.Integer(0) <= All.Bits;

    private ElveflowRequest RegisterWrite(int register, Effect effect = Effect.Setting) =>
        ElveflowRequest.Write(effect, "VALVS", Numbers.Format(register)).Expecting(IsRegister);

    private void WriteValve(int valve, bool isOn, CancellationToken cancel)
    {
        var channel = valve - 1 + FirstChannel(cancel);
        device.Send(
            OfChannel(
                channel,
                ElveflowRequest.Write(Effect.Setting, "VALVE", Numbers.Format(channel), isOn ? "1" : "0")
            ),
            cancel
        );
    }

    private void WriteSeveral(ValveSet affected, ValveSet on, int retries, CancellationToken cancel)
    {
        // The port is not reopened between reading the other valves and writing them back: the device may have
        // restarted.
        using var hold = device.Link.HoldFrames(ref cancel);
        var (before, order) = (default(ValveSet), Known.IsFirstTopBit);
        if (affected != All || order is null)
        {
            before = Agreed(() => Read(cancel));
            order = Known.IsFirstTopBit;
        }

        if (order is { } isFirstTopBit)
        {
            var after = before.Without(affected).With(on);
            try
            {
                device.Send(RegisterWrite((isFirstTopBit ? after.Mirror(count) : after).Bits, Effect.Action), cancel);
            }
            catch (FluidException error) when (error.Error == FluidError.OutcomeUnknown && retries > 0)
            {
                // The frame is not resent as it is: after a power cut it would reopen valves that nobody named.
                AfterWrite(() => WriteSeveral(affected, on, retries - 1, cancel));
            }

            return;
        }

        // Those going off come first, so that no two inlets are open together on the way.
        foreach (var valve in before.Within(affected).Without(on).Valves.Concat(on.Valves))
        {
            WriteValve(valve, on.Contains(valve), cancel);
        }
    }

    /// <summary>Once a write is out, a read that fails leaves the valves in doubt.</summary>
    private void AfterWrite(Action reads)
    {
        try
        {
            reads();
        }
        catch (FluidException error) when (error.Error is FluidError.NoReply or FluidError.BadReply)
        {
            throw device.Link.Fail(
                FluidError.OutcomeUnknown,
                "The valves were written, but cannot be read back, so they may or may not have switched. "
                    + $"{error.Reason}"
            );
        }
    }

    private void Confirm(ValveSet affected, ValveSet on, Func<ValveSet> read)
    {
        if (read().Within(affected) != on && Agreed(read).Within(affected) is var found && found != on)
        {
            var wrong = found
                .Without(on)
                .With(on.Without(found))
                .Valves.Select(valve => $"valve {valve} is {(found.Contains(valve) ? "on" : "off")}");
            throw NotKept(string.Join(", ", wrong));
        }
    }

    private void ConfirmRegister(int register, CancellationToken cancel)
    {
        if (
            ReadRegister("VALVS", cancel) != register
            && Agreed(() => ReadRegister("VALVS", cancel)) is var found
            && found != register
        )
        {
            throw NotKept($"the register holds {found}, not {register}");
        }
    }

    private FluidException NotKept(string finding) =>
        device.Link.Fail(
            FluidError.VerifyFailed,
            $"The write was accepted, but {finding}. Check that the valves are plugged in, "
                + "that the hub is not suspended, and that no sequencer drives them."
        );

    /// <summary>Reads until two in a row agree.</summary>
    private T Agreed<T>(Func<T> read)
        where T : IEquatable<T>
    {
        var last = read();
        for (var round = 0; round < Rounds; round++)
        {
            var next = read();
            if (next.Equals(last))
            {
                return next;
            }

            last = next;
        }

        throw Unsteady();
    }

    private FluidException Unsteady() =>
        device.Link.Fail(
            FluidError.BadReply,
            "The valves read differently each time. "
                + "Stop any sequencer that drives them, or check the line with Test-FluidDevice."
        );
}
