namespace Fluidics.Hamilton;

/// <summary>Changes a unit's outputs and settings, and reads each back.</summary>
internal sealed class MvpSettings(Mvp unit)
{
    public void SetOutputs(int value, CancellationToken cancel) => SetOutputs(_ => value, cancel);

    /// <param name="mask">The outputs to switch, counted as in <see cref="Mvp.SetOutputs"/>.</param>
    public void SwitchOutputs(int mask, bool isOn, CancellationToken cancel) =>
        SetOutputs(
            now =>
                (isOn ? now | mask : now & ~mask)
                ?? throw unit.Link.Fail(
                    FluidError.NotSupported,
                    "CAN has no query for the outputs, so the others cannot be kept as they are. "
                        + "Set all three with -Value."
                ),
            cancel
        );

    public void Configure(MvpValveType? valveType, MvpState? movement, MvpState? hFactor, CancellationToken cancel)
    {
        using var scope = unit.Link.BeginChange(ref cancel);

        // The others are h factor commands themselves, so this one goes on first and off last (manual 6.1).
        if (hFactor == MvpState.On)
        {
            SetFactors(isOn: true, cancel);
        }

        // Once h factor commands are off, a lost type can be neither seen nor put back.
        if (valveType is null && hFactor == MvpState.Off && unit.TypeKeeper.FindLoss(cancel) is not null)
        {
            valveType = unit.TypeKeeper.Wanted;
        }

        if (valveType is { } type)
        {
            SetValveType(type, cancel);
        }

        if (movement is { } state)
        {
            var isOff = state == MvpState.Off;
            bool IsRight(int found) => ((MvpValveCondition)found).HasFlag(MvpValveCondition.Disabled) == isOff;
            Set(MvpQuery.Condition, _ => (isOff ? "h20002R" : "h20001R", IsRight), cancel);
        }

        if (hFactor == MvpState.Off)
        {
            SetFactors(isOn: false, cancel);
        }
    }

    public void SetValveType(MvpValveType type, CancellationToken cancel)
    {
        unit.Link.Shared.ForgetLearned();
        MvpJob Plan(CancellationToken token)
        {
            var job = new MvpJob(MvpTypeKeeper.CommandFor(type) + "R", "Setting", MvpRunTime.Instant)
            {
                IsBrief = true,
                IsProvable = ReadBefore(MvpQuery.ValveType, token) is not null,
                Accepted = () => unit.TypeKeeper.Want(type),
            };
            return unit.TypeKeeper.ThenConfirm(job);
        }

        unit.Jobs.Perform(Plan, null, cancel);
    }

    private void SetFactors(bool isOn, CancellationToken cancel)
    {
        bool? IsOn(CancellationToken token) =>
            unit.Channel.CanAsk(MvpQuery.Condition) ? !unit.Reader.Ask(MvpQuery.Condition, token).IsRefusedQuery : null;

        // Sending either clears the command buffer, so it is left out where nothing would change.
        if (IsOn(cancel) != isOn)
        {
            var job = JobFor(isOn ? "h30001R" : "h30000R", isProvable: true, token =>
                IsOn(token) == !isOn ? $"h factor commands are still {(isOn ? "off" : "on")}" : null
            );
            unit.Jobs.Perform(_ => job, null, cancel);
        }
    }

    private void SetOutputs(Func<int?, int> wantedAfter, CancellationToken cancel) =>
        Set(
            MvpQuery.Outputs,
            now =>
            {
                var wanted = wantedAfter(now);
                return ($"J{wanted}R", found => found == wanted);
            },
            cancel
        );

    /// <param name="plan">
    /// Gives the command and the test of its result, from the present value. That is null where it cannot be asked.
    /// </param>
    private void Set(MvpQuery query, Func<int?, (string, Func<int, bool>)> plan, CancellationToken cancel)
    {
        MvpJob Plan(CancellationToken token)
        {
            var now = ReadBefore(query, token);
            var (command, isRight) = plan(now);
            return JobFor(command, isProvable: now is not null, later =>
                unit.Reader.Read(query, later) is { } found && !isRight(found)
                    ? $"its {query.Meaning} reads {found}"
                    : null
            );
        }

        unit.Jobs.Perform(Plan, null, cancel);
    }

    /// <summary>Asked first, so that nothing is changed that the unit would refuse to confirm.</summary>
    private int? ReadBefore(MvpQuery query, CancellationToken cancel) => unit.Reader.Read(query, cancel);

    private MvpJob JobFor(string command, bool isProvable, Func<CancellationToken, string?> findDifference) =>
        new(command, "Setting", MvpRunTime.Instant)
        {
            IsBrief = true,
            IsProvable = isProvable,
            Confirm = cancel =>
            {
                if (findDifference(cancel) is { } difference)
                {
                    throw unit.Link.Fail(
                        FluidError.VerifyFailed,
                        $"The unit took '{command}', but {difference}. "
                            + "Check Get-MvpStatus, and that nothing else commands the unit."
                    );
                }
            },
        };
}
