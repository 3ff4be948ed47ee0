using Fluidics.Lines;

namespace Fluidics.Hamilton;

/// <summary>The CAN protocol through an SLCAN adapter (manual 4.4).</summary>
internal sealed class MvpCanChannel : MvpChannel
{
    /// <summary>Boot requests that were on their way already may follow the answer to one.</summary>
    private const int MostBoots = 5;

    /// <summary>Commands that do nothing (table E-1), as many as fill a frame.</summary>
    private const string Filler = "^255^255";

    private static readonly TimeSpan ListenInterval = TimeSpan.FromMilliseconds(5);

    /// <summary>A completion frame this overdue may be lost, and the unit is asked, at this interval.</summary>
    private static readonly TimeSpan Overdue = TimeSpan.FromSeconds(1);

    private readonly SlcanAdapter _adapter;
    private readonly MvpCanUnit _unit;

    public MvpCanChannel(DeviceLink link)
        : base(link)
    {
        var units = link.Bus.Shared("MVP/4 CAN units", () =>
            Enumerable.Range(0, 16).Select(_ => new MvpCanUnit()).ToArray()
        );
        _adapter = link.Bus.Shared("MVP/4 CAN adapter", () =>
            new SlcanAdapter(frame => units[MvpCanFrames.UnitOf(frame)].Take(frame))
        );
        _unit = units[Address];
    }

    public override bool IsMovementKnownOff => _unit.IsMovementOff;

    public override bool HasRestarted => _unit.HasRestarted;

    public override bool IsKnownUninitialized => _unit.IsUninitialized;

    public override int Starts => _unit.Starts;

    public override void Open(CancellationToken cancel) => _adapter.Open(Link, MvpFamily.BitRate(Link.Options), cancel);

    public override bool CanAsk(MvpQuery query) => query.CanNumber is not null;

    protected override MvpAnswer Query(MvpQuery query, CancellationToken cancel) =>
        Exchange(
            new MvpCanRequest(MvpCanFrames.To(Address, MvpFrameType.Report, query.CanNumber!), Effect.Query, query),
            cancel
        );

    public override MvpAnswer Terminate(CancellationToken cancel)
    {
        // Whether a terminated string reports its completion is not stated.
        _unit.OwesCompletion = false;
        return Exchange(
            new MvpCanRequest(MvpCanFrames.To(Address, MvpFrameType.OnTheFly, "T"), Effect.Setting),
            cancel
        );
    }

    protected override MvpAnswer Send(MvpJob job, CancellationToken cancel)
    {
        // These go as common commands, which a unit takes while a halted action is still open (table 4-9).
        var common = job.Command switch
        {
            MvpCommandString.Reset => "0",
            "R" => "1",
            "" => "2",
            "X" => "3",
            _ => null,
        };

        // A second action must wait for the completion of the first (4.4.1), which could otherwise pass for its own.
        if (!job.WasIdle && Ask(MvpQuery.Status, cancel).IsBusy && common != "1")
        {
            return new MvpAnswer(IsBusy: true, MvpError.Busy);
        }

        var last = common is null
            ? SendFirstFrames(job.Command, cancel)
            : MvpCanFrames.To(Address, MvpFrameType.Common, common);
        _unit.OwesCompletion = common is null;
        _unit.NoteSending(MvpParser.Parse(job.Command));
        try
        {
            var answer = Link.Exchange(new MvpCanRequest(last, Effect.Action, sending: _unit.Arm), cancel)
                ?? (common == "0" ? new MvpAnswer(IsBusy: true, MvpError.None) : throw Restarted());
            _unit.MayHoldFragment &= common is not null;
            return answer;
        }
        catch (FluidException error) when (error.Error == FluidError.OutcomeUnknown && common is null)
        {
            // CAN has no repeat bit. The unit was idle, so a completion or a busy status shows that only the
            // acknowledgement was lost.
            if (Ask(MvpQuery.Status, cancel).IsBusy || _unit.Completion is not null)
            {
                return new MvpAnswer(IsBusy: true, MvpError.None);
            }

            _unit.OwesCompletion = false;
            throw;
        }
    }

    public override MvpAnswer? AwaitEnd(MvpJob job, PollLoop polls, bool heedsErrors, CancellationToken cancel)
    {
        if (!_unit.OwesCompletion)
        {
            return base.AwaitEnd(job, polls, heedsErrors, cancel);
        }

        Link.EnsureVerified(cancel);
        var askAt = job.Due + (job.Time.Longest - job.Time.Shortest ?? TimeSpan.Zero) + Overdue;
        do
        {
            _adapter.Listen(Link, cancel);
            var status = _unit.Completion;
            if (status is null && (_unit.HasRestarted || Link.Clock.Now >= askAt))
            {
                askAt = Link.Clock.Now + Overdue;
                status = Poll(cancel) is { IsBusy: false } ready ? _unit.Completion ?? ready : null;
            }

            if (status is not null)
            {
                _unit.OwesCompletion = false;
                var isMeant = job.Resets && Link.Clock.Now >= job.Due;
                var wasCutShort = _unit.HasRestarted && _unit.Completion is null && !isMeant;
                return wasCutShort && heedsErrors ? throw Restarted() : status;
            }
        } while (
            polls.Next(
                job.Due - Link.Clock.Now > PollInterval || polls.Elapsed > Overdue.Times(10)
                    ? PollInterval
                    : ListenInterval,
                job.Activity,
                cancel
            )
        );

        return null;
    }

    public override IEnumerable<Inspection> Inspections() => [new("CAN adapter", _ => _adapter.Inspect())];

    /// <summary>
    /// Sends all frames of a string but the last, which it returns. The unit runs nothing until that one comes.
    /// </summary>
    private CanFrame SendFirstFrames(string command, CancellationToken cancel)
    {
        // A lone last frame would be joined to a fragment. Only a start frame begins anew.
        var frames = MvpCanFrames.Split(
            Address,
            _unit.MayHoldFragment && command.Length <= CanFrame.MaxData ? Filler + command : command
        );
        foreach (var frame in frames.Take(frames.Length - 1))
        {
            _unit.MayHoldFragment = true;
            if (!_adapter.Send(Link, frame, Effect.Setting, cancel))
            {
                throw Link.Fail(
                    FluidError.NoReply,
                    $"The CAN adapter did not take a part of {Require.Quote(command)}, so the rest was "
                        + "not sent and nothing ran. Check the CAN wiring and its termination, then try again."
                );
            }
        }

        return frames[frames.Length - 1];
    }

    /// <summary>An exchange that is safe to repeat.</summary>
    private MvpAnswer Exchange(MvpCanRequest request, CancellationToken cancel)
    {
        using var hold = Link.HoldFrames(ref cancel);
        Link.EnsureVerified(cancel);
        var refusals = _adapter.Refusals;
        try
        {
            return BootAndExchange(request, cancel);
        }
        catch (FluidException error) when (error.Error == FluidError.NoReply && _adapter.Refusals != refusals)
        {
            // An adapter that has restarted is off the bus, and refuses every frame.
            _adapter.SetUpAgain(Link, cancel);
            return BootAndExchange(request, cancel);
        }
    }

    /// <summary>A unit that has just been powered is booted first (4.4.1).</summary>
    private MvpAnswer BootAndExchange(MvpCanRequest request, CancellationToken cancel)
    {
        var badLines = _adapter.BadLines;
        try
        {
            for (var boots = 0; boots <= MostBoots; boots++)
            {
                if (_unit.WantsBoot)
                {
                    _unit.WantsBoot = false;
                    _adapter.Send(Link, MvpCanFrames.BootAnswer(Address), Effect.Query, cancel);
                }

                if (Link.Exchange(request, cancel) is { } answer)
                {
                    _unit.WantsBoot = false;
                    return answer;
                }
            }
        }
        catch (FluidException error)
            when (error.Error is FluidError.NoReply or FluidError.BadReply
                && _adapter.BadLines == badLines
                && IsSlcan(error.Received)
            )
        {
            // What was heard came from the adapter or from other units.
            throw Link.Fail(
                FluidError.NoReply,
                $"No reply from unit {Address} over CAN at {MvpFamily.BitRate(Link.Options)} bit/s. "
                    + "Check its power, its address switch, DIP switch 3, "
                    + "the termination of the bus, and that the port is an SLCAN adapter."
            );
        }

        throw Link.Fail(
            FluidError.NoReply,
            "The unit keeps asking to boot and does not hear the answer. "
                + "Check the CAN wiring, and that the adapter is not set to listen only."
        );
    }

    private static bool IsSlcan(ByteString? heard) => heard is null || MvpCanFrames.Describe([.. heard]) is not null;

    private FluidException Restarted() =>
        Link.Fail(
            FluidError.DeviceFault,
            "The unit restarted before it finished the command, as after a power cut. "
                + "Check its power, then run Initialize-Mvp."
        );
}
