using Fluidics.Lines;

namespace Fluidics.Elveflow;

/// <summary>
/// The valves of one device, in valve numbers. The manuals leave the bit order of <c>VALVS</c> in doubt, so it is
/// learned from the device, and no write depends on it before then. Where a sequencer can move the valves too, nothing
/// is learned while one runs, and no valve is written but those named.
/// </summary>
internal sealed class ValveBank(ElveflowDevice device, int count, int? firstChannel)
{
    public int Count => count;

    public ValveSet All { get; } = ValveSet.First(count);

    public ValveWire Wire { get; } = new(device, count);

    /// <summary>Whether valve 1 is the register's top bit; null until a lopsided pattern has shown it.</summary>
    public bool? IsFirstTopBit => Known.IsFirstTopBit;

    private ValveFacts Known => device.Link.Shared.Learned<ValveFacts>();

    private bool HasSequencer => device.Center is not null;

    /// <summary>
    /// The channel number of valve 1. It is 0 only where channel 0 is accepted and the last valve's number is not.
    /// </summary>
    public int FirstChannel(CancellationToken cancel) =>
        firstChannel ?? (Known.FirstChannel ??= HasChannel(0, cancel) && !HasChannel(count, cancel) ? 0 : 1);

    public bool Read(int valve, CancellationToken cancel) => Wire.ReadChannel(ChannelOf(valve, cancel), cancel);

    /// <summary>The valves that are on.</summary>
    public ValveSet Read(CancellationToken cancel) => ReadRegister("VALVS", cancel).Open;

    /// <summary>Reads a register and says which valves it stands for, learning the bit order if that matters.</summary>
    public (int Register, ValveSet Open) ReadRegister(string command, CancellationToken cancel)
    {
        var register = Wire.ReadRegister(command, cancel);
        if (Decode(register) is { } open)
        {
            return (register, open);
        }

        if (device.Center is not { } center)
        {
            return Learn(command, register, cancel);
        }

        // No other thread can start a program meanwhile. A hub's frames are always taken before its Control Center's,
        // and a stop, which bars the Control Center's, does not wait for them.
        using var hold = device.Link.HoldFrames(ref cancel);
        if (!device.Link.Shared.IsUrgentHere)
        {
            using var holdCenter = center.Link.HoldFrames(ref cancel);
            if (!center.Sequencer.IsAnyRunning(cancel))
            {
                return Learn(command, Wire.ReadRegister(command, cancel), cancel);
            }
        }

        return Wire.ReadSingly(Wire.ReadRegister(command, cancel), FirstChannel(cancel), cancel);
    }

    /// <summary>The valves that a register may stand for: one set, or two while the bit order is not known.</summary>
    public ValveSet[] Readings(int register) =>
        Decode(register) is { } open ? [open] : [new ValveSet(register).Mirror(count), new ValveSet(register)];

    /// <summary>Turns the <paramref name="affected"/> valves on or off, leaves the rest, and reads them back.</summary>
    public void Write(ValveSet affected, ValveSet on, CancellationToken cancel)
    {
        using var scope = device.Link.BeginChange(ref cancel);
        if (affected.Valves.ToArray() is [var only])
        {
            Wire.WriteChannel(ChannelOf(only, cancel), on.Contains(only), cancel);
            AfterWrite(() => Confirm(on, () => Read(only, cancel) ? affected : default));
        }
        else if (!affected.IsEmpty)
        {
            WriteSeveral(affected, on, device.Link.RetryCount, cancel);
            AfterWrite(() => Confirm(on, () => ReadSome(affected, cancel)));
        }
    }

    /// <summary>Turns off all valves but these, and reads nothing back: a sequencer may still be moving them.</summary>
    public void WriteUnconfirmed(ValveSet on, CancellationToken cancel) =>
        WriteSeveral(All, on, device.Link.RetryCount, cancel);

    /// <summary>
    /// Those of the valves that are off. Replies have no checksum, so a finding has to be read again.
    /// </summary>
    public ValveSet FindClosed(ValveSet valves, CancellationToken cancel)
    {
        ValveSet Closed() => valves.Without(ReadSome(valves, cancel));
        return valves.IsEmpty || Closed().IsEmpty ? default : Agreed(Closed);
    }

    public void WriteRegister(int register, CancellationToken cancel)
    {
        Wire.WriteRegister(register, Effect.Setting, cancel);
        AfterWrite(() => ConfirmRegister(register, cancel));
    }

    /// <summary>Zero is the same in either bit order, so this is one frame from the start.</summary>
    public void CloseAll(CancellationToken cancel) => WriteRegister(0, cancel);

    /// <summary>The checks that show how this firmware numbers its valves.</summary>
    public IEnumerable<Inspection> Inspections() =>
        [
            new("Valves", cancel => (CheckResult.Pass, $"On: {Read(cancel)}")),
            new("VALVE channels", InspectChannels),
            new("VALVS bit order", _ => (
                    CheckResult.Info,
                    IsFirstTopBit switch
                    {
                        true => "Valve 1 is the top bit",
                        false => "Valve 1 is the lowest bit",
                        null => "Not known yet: "
                            + $"it shows once one valve is on{(HasSequencer ? " and no program runs" : "")}",
                    }
                )),
        ];

    private (CheckResult, string) InspectChannels(CancellationToken cancel)
    {
        var first = FirstChannel(cancel);
        return firstChannel is null && first == 1 && HasChannel(0, cancel)
            ? (
                CheckResult.Warning,
                "Valve 1 is taken for channel 1, as the manual has it, but channel 0 is accepted too. "
                    + "See once that valve 1 is the one that moves"
            )
            : (CheckResult.Info, $"Valve 1 is channel {first}");
    }

    private int ChannelOf(int valve, CancellationToken cancel) => valve - 1 + FirstChannel(cancel);

    private bool HasChannel(int channel, CancellationToken cancel) => Agreed(() => Wire.HasChannel(channel, cancel));

    /// <summary>The valves that a register stands for; null if that depends on a bit order that is not known.</summary>
    private ValveSet? Decode(int register)
    {
        var low = new ValveSet(register);
        var top = low.Mirror(count);
        return Known.IsFirstTopBit switch
        {
            true => top,
            false => low,
            null => low == top ? low : null,
        };
    }

    /// <summary>The caller knows that nothing else moves the valves.</summary>
    private (int Register, ValveSet Open) Learn(string command, int register, CancellationToken cancel)
    {
        for (var round = 0; round < ValveWire.Rounds; round++)
        {
            if (Decode(register) is { } open)
            {
                return (register, open);
            }

            // A valve and its mirror image must differ, and the register must have stood still meanwhile.
            var (low, top) = (new ValveSet(register), new ValveSet(register).Mirror(count));
            var valve = top.Without(low).Valves.First();
            var isOn = Read(valve, cancel);
            var isLopsided = isOn != Read(count + 1 - valve, cancel);
            var again = Wire.ReadRegister(command, cancel);
            if (isLopsided && again == register)
            {
                Known.IsFirstTopBit = isOn;
                return (register, isOn ? top : low);
            }

            register = again;
        }

        throw Unsteady();
    }

    /// <summary>Those of the valves that are on, whatever a sequencer does with the others.</summary>
    private ValveSet ReadSome(ValveSet valves, CancellationToken cancel) =>
        HasSequencer && IsFirstTopBit is null && valves != All
            ? ValveSet.Of(valves.Valves.Where(valve => Read(valve, cancel)), count)
            : Read(cancel).Within(valves);

    private void WriteSeveral(ValveSet affected, ValveSet on, int retries, CancellationToken cancel)
    {
        // The port is not reopened between reading the other valves and writing them back: the device may have
        // restarted.
        using var hold = device.Link.HoldFrames(ref cancel);
        if (affected == All && on.IsEmpty)
        {
            Wire.WriteRegister(0, Effect.Setting, cancel);
            return;
        }

        // The register holds every valve, so writing it would undo what a step has done since it was read.
        if (HasSequencer && affected != All)
        {
            WriteSingly(affected.Without(on), on, cancel);
            return;
        }

        var (before, order) = (default(ValveSet), Known.IsFirstTopBit);
        if (affected != All || order is null)
        {
            before = HasSequencer ? MayBeOpen(cancel) : Agreed(() => Read(cancel));
            order = Known.IsFirstTopBit;
        }

        if (order is not { } isFirstTopBit)
        {
            WriteSingly(before.Within(affected).Without(on), on, cancel);
            return;
        }

        var after = before.Without(affected).With(on);
        try
        {
            Wire.WriteRegister((isFirstTopBit ? after.Mirror(count) : after).Bits, Effect.Action, cancel);
        }
        catch (FluidException error) when (error.Error == FluidError.OutcomeUnknown && retries > 0)
        {
            // The frame is not resent as it is: after a power cut it would reopen valves that nobody named.
            AfterWrite(() => WriteSeveral(affected, on, retries - 1, cancel));
        }
    }

    // Beside a sequencer no two reads need agree. A stop has no time to read, and takes every valve for open.
    private ValveSet MayBeOpen(CancellationToken cancel) =>
        device.Link.Shared.IsUrgentHere ? All : Read(cancel).With(Read(cancel));

    // Those going off come first, so that no two inlets are open together on the way.
    private void WriteSingly(ValveSet off, ValveSet on, CancellationToken cancel)
    {
        foreach (var valve in off.Valves.Concat(on.Valves))
        {
            Wire.WriteChannel(ChannelOf(valve, cancel), on.Contains(valve), cancel);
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

    private void Confirm(ValveSet on, Func<ValveSet> read)
    {
        if (read() != on && Agreed(read) is var found && found != on)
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
            Wire.ReadRegister("VALVS", cancel) != register
            && Agreed(() => Wire.ReadRegister("VALVS", cancel)) is var found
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
        for (var round = 0; round < ValveWire.Rounds; round++)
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
