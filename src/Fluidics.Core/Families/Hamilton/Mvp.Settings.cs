namespace Fluidics.Hamilton;

public sealed partial class Mvp
{
    /// <summary>
    /// Sets all three outputs: output 1 counts 1, output 2 counts 2 and output 3 counts 4 (manual 5.4).
    /// </summary>
    public void SetOutputs(int value, CancellationToken cancel = default)
    {
        Require.Range(value, 0, 7, "Value");
        Set($"J{value}R", MvpQuery.Outputs, found => found == value, cancel);
    }

    /// <summary>Switches some of the outputs 1 to 3 and leaves the others.</summary>
    public void SwitchOutputs(IEnumerable<int> outputs, MvpState state, CancellationToken cancel = default)
    {
        var mask = outputs.Aggregate(0, (sum, output) => sum | (1 << (Require.Range(output, 1, 3, "Output") - 1)));
        var isOn = Require.Defined(state, "State") == MvpState.On;
        using var scope = BeginChange(ref cancel);
        var now = Read(MvpQuery.Outputs, cancel)
            ?? throw Fail(
                FluidError.NotSupported,
                "CAN has no query for the outputs, so the others cannot be kept as they are. Set all three with -Value."
            );
        SetOutputs(isOn ? now | mask : now & ~mask, cancel);
    }

    /// <summary>Changes what is given and reads it back. A reset or a power cut undoes it.</summary>
    public void Configure(
        MvpValveType? valveType = null,
        MvpState? movement = null,
        MvpState? hFactor = null,
        CancellationToken cancel = default
    )
    {
        Require.Defined(valveType ?? default, "ValveType");
        Require.Defined(movement ?? default, "Movement");
        Require.Defined(hFactor ?? default, "HFactor");
        using var scope = BeginChange(ref cancel);

        // The others are h factor commands themselves, so this one goes on first and off last (manual 6.1).
        if (hFactor == MvpState.On)
        {
            SetFactors(isOn: true, cancel);
        }

        if (valveType is { } type)
        {
            Link.Shared.ForgetLearned();
            Set($"h2100{(int)type}R", MvpQuery.ValveType, found => found == (int)type, cancel);
        }

        if (movement is { } state)
        {
            var isOff = state == MvpState.Off;
            Set(
                isOff ? "h20002R" : "h20001R",
                MvpQuery.Condition,
                found => ((MvpValveCondition)found).HasFlag(MvpValveCondition.Disabled) == isOff,
                cancel
            );
        }

        if (hFactor == MvpState.Off)
        {
            SetFactors(isOn: false, cancel);
        }
    }

    private void SetFactors(bool isOn, CancellationToken cancel)
    {
        bool? IsOn(CancellationToken token) =>
            _channel.CanAsk(MvpQuery.Condition) ? !IsRefused(Ask(MvpQuery.Condition, token)) : null;

        // Sending either clears the command buffer, so it is left out where nothing would change.
        if (IsOn(cancel) != isOn)
        {
            Set(
                isOn ? "h30001R" : "h30000R",
                token => IsOn(token) == !isOn ? $"h factor commands are still {(isOn ? "off" : "on")}" : null,
                isProvable: true,
                cancel
            );
        }
    }

    private void Set(string command, MvpQuery query, Func<int, bool> isRight, CancellationToken cancel)
    {
        // Asked first, so that nothing is changed that could not be confirmed.
        using var scope = BeginChange(ref cancel);
        var canRead = Read(query, cancel) is not null;
        Set(
            command,
            token => Read(query, token) is { } found && !isRight(found) ? $"its {query.Meaning} reads {found}" : null,
            canRead,
            cancel
        );
    }

    private void Set(
        string command,
        Func<CancellationToken, string?> findDifference,
        bool isProvable,
        CancellationToken cancel
    ) =>
        Perform(
            _ => new MvpJob(command, "Setting", MvpRunTime.Instant)
            {
                IsBrief = true,
                IsProvable = isProvable,
                Confirm = token =>
                {
                    if (findDifference(token) is { } difference)
                    {
                        throw Fail(
                            FluidError.VerifyFailed,
                            $"The unit took '{command}', but {difference}. "
                                + "Check Get-MvpStatus, and that nothing else commands the unit."
                        );
                    }
                },
            },
            null,
            cancel
        );
}
