namespace Fluidics.Elveflow;

/// <summary>
/// Appends each step to the channel in focus exactly once. The step count settles what a reply leaves in doubt.
/// </summary>
internal sealed class StepAppender(ControlCenter device, SequencerProgram program, int channel, StepDialect dialect)
{
    private readonly SequencerLink _sequencer = device.Sequencer;
    private StepDialect _dialect = dialect;

    /// <summary>
    /// The first module command of a firmware shows which order its fields take. The wrong order is either refused, or
    /// stored as a step for no module.
    /// </summary>
    /// <returns>
    /// False if it was stored wrongly. The channel must then be emptied and filled in the other order.
    /// </returns>
    public bool Append(int index, CancellationToken cancel)
    {
        var frame = StepFrame.Of(program, index, _dialect);
        var isTrial = frame.IsModuleCommand && device.Facts.IsCommandFirst is null;
        if (Send(frame, index, isTrial, cancel) is { } refusal)
        {
            _dialect = _dialect with { IsCommandFirst = !_dialect.IsCommandFirst };
            if (!isTrial || Send(StepFrame.Of(program, index, _dialect), index, isTrial, cancel) is not null)
            {
                throw Refused(frame, index, refusal);
            }
        }

        if (isTrial)
        {
            bool IsStoredRight() => _sequencer.ReadModuleOf(index, cancel) == program.Steps[index].SerialNumber;
            if (!IsStoredRight() && !IsStoredRight())
            {
                return false;
            }

            device.Facts.IsCommandFirst = _dialect.IsCommandFirst;
        }

        return true;
    }

    // Returns the refusal of a step that was not stored, or null for a step that was.
    private ElveflowReply? Send(StepFrame frame, int index, bool isTrial, CancellationToken cancel)
    {
        for (var attempt = 0; attempt <= device.Link.RetryCount; attempt++)
        {
            var reply = _sequencer.Attempt(frame.Request, cancel);
            if (reply is { IsRefusal: false } && frame.IsEchoedBy(reply) && frame.Total(reply) == index + 1)
            {
                return null;
            }

            // Replies have no checksum, so a count that would have the step sent again is read twice.
            var added = _sequencer.ReadCount(cancel) - index;
            added = added == 0 ? _sequencer.ReadCount(cancel) - index : added;
            _sequencer.ConfirmFocus(channel, cancel);
            switch (added, reply)
            {
                case (0, null):
                    continue;
                case (0, { IsRefusal: true }):
                    return reply;
                case (1, null) when frame.IsWide:
                    throw Fail(
                        FluidError.OutcomeUnknown,
                        index,
                        "was stored, but its echo was lost, "
                            + "and only that shows whether so large a number fits the device. Upload again."
                    );
                case (1, null):
                    return null;
                case (1, { IsRefusal: true }):
                    throw Refused(frame, index, reply);
                case (1, _) when isTrial || frame.IsEchoedBy(reply):
                    return null;
                case (1, _):
                    throw Fail(
                        FluidError.VerifyFailed,
                        index,
                        $"went out as {Require.Quote(frame.Request.Text)} and came "
                            + $"back as {Require.Quote(string.Join(":", reply.Values))}. "
                            + "If a number is too large for the device, split the step; otherwise check the line."
                    );
                default:
                    throw Fail(
                        FluidError.VerifyFailed,
                        index,
                        $"left the channel with {index + added} steps, not {index + 1}. "
                            + "The device may be full, or may have restarted."
                    );
            }
        }

        throw Fail(FluidError.NoReply, index, "never reached the device. Check the line with Test-FluidDevice.");
    }

    private FluidException Refused(StepFrame frame, int index, ElveflowReply reply) =>
        device.Link.Fail(
            FluidError.DeviceRefused,
            $"Step {index} ({program.Steps[index].Text}): {device.Refused(frame.Request, reply).Reason}",
            reply.Code
        );

    private FluidException Fail(FluidError error, int index, string what) =>
        device.Link.Fail(error, $"Step {index} ({program.Steps[index].Text}) {what}");
}
