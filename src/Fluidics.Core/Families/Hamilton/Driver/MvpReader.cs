namespace Fluidics.Hamilton;

/// <summary>Asks a unit, and makes sense of its answers. It changes nothing.</summary>
internal sealed class MvpReader(DeviceLink link, MvpChannel channel)
{
    /// <param name="wanted">The valve type under which the positions have their names.</param>
    public MvpStatus ReadStatus(Labels labels, MvpValveType? wanted, CancellationToken cancel)
    {
        var status = channel.Ask(MvpQuery.Status, cancel);
        var valve = channel.CanAsk(MvpQuery.Condition) ? Ask(MvpQuery.Condition, cancel) : null;
        int? Number(MvpQuery query) => query.IsExtended && valve?.Number is null ? null : Ask(query, cancel).Number;
        bool? Flag(MvpQuery query) => Number(query) is { } value ? value == 1 : null;

        var (position, logical, angle) = (Number(MvpQuery.Position), Number(MvpQuery.Logical), Number(MvpQuery.Angle));
        var type = (MvpValveType?)Number(MvpQuery.ValveType);
        return new MvpStatus(link.Name, status)
        {
            Condition = (MvpValveCondition?)valve?.Number,
            IsHFactorEnabled = !valve?.IsRefusedQuery,
            Position = position == 0 ? null : position,
            Label = position is { } number && (wanted ?? type) == type ? labels.NameOf(number) : null,
            Logical = (MvpLogicalPosition?)logical,
            Angle = angle,
            ValveType = type,
            Input1 = Flag(MvpQuery.Input1),
            Input2 = Flag(MvpQuery.Input2),
            Outputs = Number(MvpQuery.Outputs),
            HasBufferedCommands = Flag(MvpQuery.Buffer),
        };
    }

    public MvpStatus ReadBriefStatus(Labels labels, CancellationToken cancel)
    {
        var status = channel.Ask(MvpQuery.Status, cancel);
        var position = TryRead(MvpQuery.Position, cancel);
        return new MvpStatus(link.Name, status)
        {
            Position = position == 0 ? null : position,
            Label = position is { } number ? labels.NameOf(number) : null,
        };
    }

    /// <summary>Asks once more where the data is missing: a stray acknowledgement looks just the same.</summary>
    public MvpAnswer Ask(MvpQuery query, CancellationToken cancel)
    {
        var answer = channel.Ask(query, cancel);
        return query.HasData && answer is { Data: "", IsRefusal: false } ? channel.Ask(query, cancel) : answer;
    }

    /// <summary>A number, or null if the unit or the protocol does not tell it.</summary>
    public int? TryRead(MvpQuery query, CancellationToken cancel) =>
        channel.CanAsk(query) ? Ask(query, cancel).Number : null;

    /// <summary>A number that a change depends on. Null only where the protocol has no such query.</summary>
    public int? Read(MvpQuery query, CancellationToken cancel)
    {
        if (!channel.CanAsk(query))
        {
            return null;
        }

        var answer = Ask(query, cancel);
        if (answer.Number is { } number)
        {
            return number;
        }

        throw answer.IsRefusal
            ? link.Fail(
                FluidError.DeviceRefused,
                $"The unit refuses to tell its {query.Meaning} ({query.Text}), "
                    + $"so a change cannot be confirmed. {MvpErrors.TurnOnFactors}",
                Numbers.Format((int)answer.Error)
            )
            : link.Fail(
                FluidError.DeviceFault,
                $"The unit does not tell its {query.Meaning} ({query.Text}), as after a power cut. Run Initialize-Mvp."
            );
    }

    /// <summary>
    /// Null over CAN, and while h factor commands are off. A unit that gives no data has just been powered.
    /// </summary>
    public MvpValveCondition? ReadCondition(CancellationToken cancel) =>
        channel.CanAsk(MvpQuery.Condition) && Ask(MvpQuery.Condition, cancel) is { IsRefusedQuery: false } answer
            ? (MvpValveCondition?)answer.Number ?? MvpValveCondition.NotInitialized
            : null;

    /// <inheritdoc cref="ReadCondition"/>
    public bool? IsInitialized(CancellationToken cancel) =>
        !ReadCondition(cancel)?.HasFlag(MvpValveCondition.NotInitialized);

    /// <summary>Whether the unit is as a restart leaves it.</summary>
    public bool ShowsRestart(CancellationToken cancel) =>
        channel.HasRestarted || (ReadCondition(cancel) & ~MvpValveCondition.Busy) == MvpValveCondition.NotInitialized;

    /// <summary>
    /// Throws for a PSD syringe pump. It takes the commands of an MVP/4, and empties its syringe as it initializes.
    /// </summary>
    /// <param name="errorBefore">The error that the unit showed just before.</param>
    public void RefuseSyringePump(MvpError errorBefore, CancellationToken cancel)
    {
        MvpAnswer answer;
        try
        {
            answer = Ask(MvpQuery.Syringe, cancel);
        }
        catch (FluidException error)
            when (error.Error == FluidError.NoReply && link.Options.Protocol == WireProtocol.Can)
        {
            // The manual does not say that a report with an unknown number is answered. A pump would have answered.
            channel.Ask(MvpQuery.Status, cancel);
            channel.Memory.ProbedAtStart = channel.Starts;
            return;
        }

        if (answer.Number is { } steps)
        {
            throw link.Fail(
                FluidError.WrongDevice,
                $"A syringe pump answers at address {link.Options.Address}, such as a Hamilton PSD/4: it reports a "
                    + $"syringe at step {steps}. Initializing would empty that, so it is not driven as an MVP/4. "
                    + "Check the Address; Find-FluidDevice lists the valves on the line."
            );
        }

        channel.Memory.ProbedAtStart = channel.Starts;
        channel.Memory.NoteRefusedProbe(answer.Error, errorBefore);
    }

    /// <summary>
    /// The same before a string that initializes: units can be swapped while a line stays open.
    /// </summary>
    public void RefuseSwappedUnit(CancellationToken cancel)
    {
        if (link.Options.Protocol == WireProtocol.Can)
        {
            // Here the test may cost its timeouts. But a new unit asks to boot, and any exchange brings that to light.
            _ = channel.IsIdle(cancel);
            if (channel.Memory.ProbedAtStart == channel.Starts)
            {
                return;
            }
        }

        RefuseSyringePump(MvpError.None, cancel);
    }
}
