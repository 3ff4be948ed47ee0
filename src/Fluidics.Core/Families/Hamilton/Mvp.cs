namespace Fluidics.Hamilton;

/// <summary>A Hamilton MVP/4 valve positioner.</summary>
public sealed partial class Mvp : FluidDevice
{
    private const string Termination = "The termination of the command string";

    private static readonly TimeSpan BootTime = TimeSpan.FromSeconds(1);
    private readonly MvpChannel _channel;

    internal Mvp(DeviceLink link, MvpChannel channel)
        : base(link) => _channel = channel;

    /// <summary>Over CAN, the bit rate of the bus, unless a speed was given for the adapter's port.</summary>
    public override int BaudRate =>
        Protocol == WireProtocol.Can ? Link.Options.BaudRate ?? MvpFamily.BitRate(Link.Options) : base.BaudRate;

    internal override string RestartNotice =>
        "The valve must be initialized again. "
        + "With DIP switch 2 on, the stored program whose number is the unit's address runs at once.";

    private MvpMemory Memory => _channel.Memory;

    private MvpFacts Facts => Link.Shared.Learned<MvpFacts>();

    public MvpStatus GetStatus(CancellationToken cancel = default)
    {
        var status = _channel.Ask(MvpQuery.Status, cancel);
        var valve = _channel.CanAsk(MvpQuery.Condition) ? Ask(MvpQuery.Condition, cancel) : null;
        int? Number(MvpQuery query) => query.IsExtended && valve?.Number is null ? null : Ask(query, cancel).Number;
        bool? Flag(MvpQuery query) => Number(query) is { } value ? value == 1 : null;

        var position = Number(MvpQuery.Position);
        return new MvpStatus(Name, status)
        {
            Condition = (MvpValveCondition?)valve?.Number,
            IsHFactorEnabled = valve is null ? null : !IsRefused(valve),
            Position = position == 0 ? null : position,
            Label = position is { } number ? Labels.NameOf(number) : null,
            Logical = (MvpLogicalPosition?)Number(MvpQuery.Logical),
            Angle = Number(MvpQuery.Angle),
            ValveType = (MvpValveType?)Number(MvpQuery.ValveType),
            Input1 = Flag(MvpQuery.Input1),
            Input2 = Flag(MvpQuery.Input2),
            Outputs = Number(MvpQuery.Outputs),
            HasBufferedCommands = Flag(MvpQuery.Buffer),
        };
    }

    public override FluidStatus GetSummary(CancellationToken cancel = default)
    {
        var status = GetStatus(cancel);
        var isValveWell = status.Condition is { } condition
            ? MvpErrors.Explain(condition) is null
            : status.IsHFactorEnabled != true;
        return new FluidStatus(this, status.Error == MvpError.None && isValveWell, status.ToString(), status);
    }

    public override void Restart(WaitOptions? wait = null, CancellationToken cancel = default)
    {
        using var scope = BeginChange(ref cancel);

        // A busy unit takes no reset.
        Halt(cancel);
        AwaitRest(cancel);
        Reset(MvpCommandString.Reset, wait, cancel);
    }

    private protected override Identity Identify(CancellationToken cancel)
    {
        _channel.Open(cancel);
        var firmware = _channel.Ask(MvpQuery.Firmware, cancel).Data.Trim();
        return new Identity(null, firmware.Length == 0 ? null : firmware);
    }

    internal override void Halt(CancellationToken cancel) => Terminate(cancel);

    internal override void AwaitHalt(WaitOptions? wait, CancellationToken cancel)
    {
        if (wait is not { NoWait: true } || SafeState.Count > 0)
        {
            AwaitRest(cancel, wait);
        }
    }

    private static bool IsRefused(MvpAnswer answer) => answer is { Data: "", IsRefusal: true };

    /// <summary>
    /// Sends a string that resets the unit. The unit forgets its sequence number, so a repeat would reset it again.
    /// </summary>
    private void Reset(string command, WaitOptions? wait, CancellationToken cancel)
    {
        var job = new MvpJob(command, "Restarting", MvpRunTime.Instant) { MayRepeat = false };
        FluidException? doubt = null;
        try
        {
            ThrowIfRefused(_channel.Start(job, cancel), job);
        }
        catch (FluidException error) when (error.Error == FluidError.OutcomeUnknown)
        {
            doubt = error;
        }

        Memory.Running = null;
        Link.Shared.ForgetLearned();
        if (wait is not { NoWait: true } || doubt is not null)
        {
            AwaitRestart(BootTime, wait, cancel);
        }

        if (doubt is not null && !ShowsRestart(cancel))
        {
            throw doubt;
        }
    }

    private bool ShowsRestart(CancellationToken cancel) =>
        _channel.CanAsk(MvpQuery.Condition)
        && Ask(MvpQuery.Condition, cancel) is var valve
        && !IsRefused(valve)
        && (
            valve.Number is not { } condition
            || ((MvpValveCondition)condition & ~MvpValveCondition.Busy) == MvpValveCondition.NotInitialized
        );

    private MvpAnswer Terminate(CancellationToken cancel)
    {
        Memory.Running = MvpJob.Terminated;
        return _channel.Terminate(cancel);
    }

    /// <summary>Asks once more where the data is missing: a stray acknowledgement looks just the same.</summary>
    private MvpAnswer Ask(MvpQuery query, CancellationToken cancel)
    {
        var answer = _channel.Ask(query, cancel);
        return query.HasData && answer is { Data: "", IsRefusal: false } ? _channel.Ask(query, cancel) : answer;
    }

    /// <summary>A number that a change depends on. Null only where the protocol has no such query.</summary>
    private int? Read(MvpQuery query, CancellationToken cancel)
    {
        if (!_channel.CanAsk(query))
        {
            return null;
        }

        var answer = Ask(query, cancel);
        return answer.Number
            ?? throw (
                answer.IsRefusal
                    ? Fail(
                        FluidError.DeviceRefused,
                        $"The unit refuses to tell its {query.Meaning} ({query.Text}), "
                            + $"so a change cannot be confirmed. {MvpErrors.TurnOnFactors}",
                        Numbers.Format((int)answer.Error)
                    )
                    : Fail(
                        FluidError.DeviceFault,
                        $"The unit does not tell its {query.Meaning} ({query.Text}), as after a power cut. "
                            + "Run Initialize-Mvp."
                    )
            );
    }
}
