namespace Fluidics.Hamilton;

/// <summary>A Hamilton MVP/4 valve positioner.</summary>
public sealed class Mvp : FluidDevice
{
    private static readonly TimeSpan BootTime = TimeSpan.FromSeconds(1);

    internal Mvp(DeviceLink link, MvpChannel channel)
        : base(link)
    {
        Channel = channel;
        Reader = new MvpReader(link, channel);
        Verifier = new MvpVerifier(link, channel, Reader);
        TypeKeeper = new MvpTypeKeeper(link, channel, Reader);
        Jobs = new MvpJobRunner(link, channel, Reader, (wait, cancel) => AwaitRestart(BootTime, wait, cancel));
        Mover = new MvpMover(this);
        Settings = new MvpSettings(this);
        Commander = new MvpCommander(this);
        Losses = new MvpLossFinder(channel, Reader, TypeKeeper);
    }

    /// <summary>Over CAN, the bit rate of the bus, unless a speed was given for the adapter's port.</summary>
    public override int BaudRate =>
        Protocol == WireProtocol.Can ? Link.Options.BaudRate ?? MvpFamily.BitRate(Link.Options) : base.BaudRate;

    internal override string RestartNotice =>
        "The valve must be initialized again. "
        + "With DIP switch 2 on, the stored program whose number is the unit's address runs at once.";

    internal MvpChannel Channel { get; }

    internal MvpReader Reader { get; }

    internal MvpVerifier Verifier { get; }

    internal MvpTypeKeeper TypeKeeper { get; }

    internal MvpJobRunner Jobs { get; }

    internal MvpMover Mover { get; }

    internal MvpSettings Settings { get; }

    internal MvpCommander Commander { get; }

    internal MvpLossFinder Losses { get; }

    /// <summary>Finds the problems of a command string and its run time, with no device.</summary>
    public static MvpCommandCheck Check(string command, MvpValveType valveType = MvpValveType.EightWay) =>
        new(MvpParser.Parse(command), Require.Defined(valveType, "ValveType"));

    public MvpStatus GetStatus(CancellationToken cancel = default) =>
        Reader.ReadStatus(Labels, TypeKeeper.Wanted, cancel);

    /// <summary>Reads only whether the unit is busy, its error and its position, in two exchanges.</summary>
    public MvpStatus GetBriefStatus(CancellationToken cancel = default) => Reader.ReadBriefStatus(Labels, cancel);

    public override FluidStatus GetSummary(CancellationToken cancel = default)
    {
        var status = GetStatus(cancel);
        var isValveWell = status.Condition is { } condition
            ? MvpErrors.Explain(condition) is null
            : status.IsHFactorEnabled != true;
        return TypeKeeper.LossIn(status) is { } loss
            ? new FluidStatus(this, false, $"{status}, {loss}", status)
            : new FluidStatus(this, status.Error == MvpError.None && isValveWell, status.ToString(), status);
    }

    /// <summary>
    /// Turns the valve to find its home, as it must after each power-up. With no side, the one set before is kept.
    /// </summary>
    public void Initialize(
        MvpOutputSide? side = MvpOutputSide.Right,
        WaitOptions? wait = null,
        CancellationToken cancel = default
    ) => Mover.Initialize(side, Caller(wait, cancel));

    /// <summary>Turns the valve and returns once the unit reports that it is there.</summary>
    public void MoveTo(
        int position,
        MvpDirection direction = MvpDirection.Shortest,
        WaitOptions? wait = null,
        CancellationToken cancel = default
    ) => Mover.Move(MvpMove.ToPosition(position, direction), Caller(wait, cancel));

    public void MoveToLogical(
        MvpLogicalPosition position,
        WaitOptions? wait = null,
        CancellationToken cancel = default
    ) => Mover.Move(MvpMove.ToLogical(position), Caller(wait, cancel));

    public void MoveToAngle(
        int degrees,
        MvpDirection direction = MvpDirection.Shortest,
        WaitOptions? wait = null,
        CancellationToken cancel = default
    ) => Mover.Move(MvpMove.ToAngle(degrees, direction), Caller(wait, cancel));

    /// <summary>
    /// Waits until the unit is ready, and confirms a move that was not waited for. Cancelling terminates the command
    /// string.
    /// </summary>
    public void Wait(WaitOptions? wait = null, CancellationToken cancel = default) => Jobs.AwaitReady(wait, cancel);

    /// <summary>
    /// Sets all three outputs: output 1 counts 1, output 2 counts 2 and output 3 counts 4 (manual 5.4).
    /// </summary>
    public void SetOutputs(int value, CancellationToken cancel = default) =>
        Settings.SetOutputs(Require.Range(value, 0, 7, "Value"), cancel);

    /// <summary>Switches some of the outputs 1 to 3 and leaves the others.</summary>
    public void SwitchOutputs(IEnumerable<int> outputs, MvpState state, CancellationToken cancel = default)
    {
        var mask = outputs.Aggregate(0, (sum, output) => sum | (1 << (Require.Range(output, 1, 3, "Output") - 1)));
        Settings.SwitchOutputs(mask, isOn: Require.Defined(state, "State") == MvpState.On, cancel);
    }

    /// <summary>
    /// Changes what is given and reads it back. A reset or a power cut undoes it, and the valve type is then put back
    /// before the valve next turns.
    /// </summary>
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
        Settings.Configure(valveType, movement, hFactor, cancel);
    }

    /// <summary>Checks a command string, sends it, and waits for its end. Cancelling terminates it.</summary>
    /// <param name="skipValidation">
    /// Sends what the manual does not know. Text that could break out of its frame is still refused.
    /// </param>
    public MvpReply Invoke(
        string command,
        bool skipValidation = false,
        WaitOptions? wait = null,
        CancellationToken cancel = default
    ) => Commander.Invoke(MvpCommandString.Checked(command, skipValidation), Caller(wait, cancel));

    /// <summary>
    /// Sends a command string once to this unit and its neighbours, and waits for this one. None of them answers, so
    /// each that is connected is asked whether it has heard.
    /// </summary>
    public MvpReply Broadcast(
        MvpBroadcast group,
        string command,
        bool skipValidation = false,
        WaitOptions? wait = null,
        CancellationToken cancel = default
    )
    {
        var broadcast = new MvpBroadcaster(this, group, MvpCommandString.Checked(command, skipValidation));
        var reply = broadcast.Send(Caller(wait, cancel));
        return broadcast.Failures is [var (_, failure), ..] ? throw failure : reply;
    }

    /// <summary>
    /// Stores up to 42 commands in an EEPROM slot without running them (manual 5.4). The unit has no way to read them
    /// back.
    /// </summary>
    public void SaveProgram(int slot, string command, CancellationToken cancel = default) =>
        Commander.Invoke(MvpCommandString.ToStore(slot, command), Caller(null, cancel));

    public void StartProgram(int slot, WaitOptions? wait = null, CancellationToken cancel = default) =>
        Commander.Invoke(MvpCommandString.ToStart(slot), Caller(wait, cancel));

    public override void Restart(WaitOptions? wait = null, CancellationToken cancel = default)
    {
        using var scope = BeginChange(ref cancel);

        // A busy unit takes no reset.
        Halt(cancel);
        Jobs.AwaitRest(null, cancel);
        Jobs.Reset(wait, cancel);
    }

    internal override void Halt(CancellationToken cancel) => Jobs.Terminate(cancel);

    internal override void AwaitHalt(WaitOptions? wait, CancellationToken cancel)
    {
        if (wait is not { NoWait: true } || SafeState.Count > 0)
        {
            Jobs.AwaitRest(wait, cancel);
        }
    }

    internal override void NoteWanted(WantedState wanted)
    {
        if (MvpFamily.ValveTypeIn(wanted) is { } type)
        {
            TypeKeeper.Want(type);
        }
    }

    internal override IEnumerable<(PartState Expected, string Finding)> FindLosses(
        IReadOnlyList<PartState> expected,
        CancellationToken cancel
    ) => Losses.Find(expected, cancel);

    internal override IEnumerable<Inspection> Inspections() => new MvpInspector(this).Inspections();

    private protected override Identity Identify(CancellationToken cancel)
    {
        Channel.Open(cancel);
        var answer = AskFirmware(cancel);
        Reader.RefuseSyringePump(answer.Error, cancel);
        MvpNeighbours.Join(this);
        return new Identity(null, answer.Data.Trim() is [_, ..] firmware ? firmware : null);
    }

    private static ChangeSource Caller(WaitOptions? wait, CancellationToken cancel) => new(cancel) { Wait = wait };

    private MvpAnswer AskFirmware(CancellationToken cancel)
    {
        try
        {
            return Channel.Ask(MvpQuery.Firmware, cancel);
        }
        catch (FluidException error)
            when (error.Error is FluidError.NoReply or FluidError.BadReply
                && Firmware is null
                && Protocol != WireProtocol.Can
            )
        {
            throw error.Restate(
                $"{error.Reason} The older Hamilton MVP, which speaks Protocol 1/RNO+ at 7O1, is not supported."
            );
        }
    }
}
