namespace Fluidics.Xavitech;

// Raw access to the pump's memory, and the rules that every exchange keeps.
public sealed partial class XavitechPump
{
    private const int MostDoubtfulReplies = 3;

    /// <summary>Reads 1 to 64 bytes.</summary>
    public XavitechExchange Read(XavitechMemory memory, int offset, int count, CancellationToken cancel = default) =>
        Send(PumpFrame.Read(Target, memory, offset, count), cancel);

    /// <summary>
    /// Writes 1 to 64 bytes, at most once. The EEPROM is unlocked first, then locked again and read back.
    /// </summary>
    public XavitechExchange Write(XavitechMemory memory, int offset, byte[] data, CancellationToken cancel = default)
    {
        var frame = PumpFrame.Write(Target, memory, offset, data);
        if (memory == XavitechMemory.Ram)
        {
            return Send(frame, cancel);
        }

        using var scope = BeginChange(ref cancel);
        XavitechExchange? exchange = null;
        WhileUnlocked(
            scope,
            () => exchange = new XavitechExchange(this, frame, Ask(PumpRequest.For(frame), cancel)),
            cancel
        );

        var found = Read(memory, offset, data.Length, cancel).Data;
        return found.SequenceEqual(data)
            ? exchange!
            : throw Fail(
                FluidError.VerifyFailed,
                $"The pump acknowledged '{frame}', but reads back {found}. "
                    + "Check the offset and the pump's power, then try again."
            );
    }

    /// <summary>Checks a whole frame and sends it as given, to whichever pump it addresses.</summary>
    public XavitechExchange Send(byte[] frame, CancellationToken cancel = default) =>
        Send(PumpFrame.Parse(frame), cancel);

    private static FluidException? Try(Action exchange)
    {
        try
        {
            exchange();
            return null;
        }
        catch (FluidException error)
        {
            return error;
        }
    }

    private XavitechExchange Send(PumpFrame frame, CancellationToken cancel)
    {
        using var scope = frame.IsChange ? BeginChange(ref cancel) : Link.BeginWait(ref cancel);
        if (frame.IsChange)
        {
            Keeper.Forget();
        }

        var reply = Ask(PumpRequest.For(frame), cancel);
        if (frame.Area == PumpArea.Reset)
        {
            Clock.Sleep(BootTime, cancel);
        }

        return new XavitechExchange(this, frame, reply);
    }

    /// <summary>
    /// One byte of sum lets noise through too often, so a reply that came amid noise has to come twice.
    /// </summary>
    private PumpReply Ask(PumpRequest request, CancellationToken cancel, int? resends = null)
    {
        var doubted = new List<PumpReply>();
        while (doubted.Count < MostDoubtfulReplies)
        {
            var reply = Link.Exchange(request, cancel, resends);
            if (!reply.IsDoubtful || doubted.Exists(earlier => earlier.Data.SequenceEqual(reply.Data)))
            {
                return reply;
            }

            doubted.Add(reply);
        }

        var heard = string.Join(", then ", doubted.Select(reply => ByteString.Excerpt(reply.Frame)));
        throw Fail(
            FluidError.BadReply,
            $"The line is noisy, and no two replies agree: {heard}. "
                + "Check the baud rate, the wiring, and that only one pump answers."
        );
    }

    /// <summary>Lifts the EEPROM's lock for one write, and puts it back however that ends.</summary>
    private void WhileUnlocked(OperationScope scope, Action write, CancellationToken cancel)
    {
        Link.EnsureVerified(cancel);
        scope.IfCancelled("The locking of the EEPROM", Lock);
        var failure = Try(() =>
        {
            WriteWord(XavitechMemory.Ram, PumpMap.EepromUnlock, 1, cancel);
            write();
        });
        var lockFailure = Try(() => Lock(cancel));
        scope.Complete();

        if (lockFailure is not null)
        {
            var cause = failure ?? lockFailure;
            var outcome = failure is null ? "The EEPROM write was acknowledged, but locking it again failed. " : "";
            throw Fail(
                cause.Error,
                $"{outcome}{cause.Reason} The EEPROM may still be unlocked: "
                    + "run the command again, or restart the pump.",
                cause.DeviceCode
            );
        }

        if (failure is not null)
        {
            throw failure;
        }
    }

    private void Lock(CancellationToken cancel) => WriteWord(XavitechMemory.Ram, PumpMap.EepromUnlock, 0, cancel);
}
