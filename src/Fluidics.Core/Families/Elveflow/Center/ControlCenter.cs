using Fluidics.Lines;

namespace Fluidics.Elveflow;

/// <summary>
/// An Elveflow Control Center: four valves of its own, the modules that it routes to, and five sequencer channels.
/// </summary>
public sealed partial class ControlCenter : ElveflowDevice
{
    private readonly ControlCenterStop _stop;
    private bool _isFocusMarked;

    internal ControlCenter(DeviceLink link)
        : base(link, "MOTHERCARD", SequencerLimits.Valves, firstChannel: null)
    {
        Sequencer = new SequencerLink(this);
        Channels = new ChannelControl(this);
        Modules = new ModuleTree(this);
        Pressures = new PressureControl(this);
        _stop = new ControlCenterStop(this);
        Memory = link.Shared.Remembered<SequencerMemory>();
    }

    internal SequencerLink Sequencer { get; }

    internal ChannelControl Channels { get; }

    internal ModuleTree Modules { get; }

    internal PressureControl Pressures { get; }

    internal SequencerMemory Memory { get; }

    internal ControlCenterFacts Facts => Link.Shared.Learned<ControlCenterFacts>();

    internal override string RestartNotice =>
        "Sequencer programs that are not saved are lost, and one that is saved to run at start-up will start.";

    public ControlCenterStatus GetStatus(CancellationToken cancel = default)
    {
        var (open, modules) = (Valves.Read(cancel), GetModules(cancel));
        var channels = Sequencer.Read(
            SequencerLimits.AllChannels,
            (_, token) => (Sequencer.ReadState(token), Sequencer.ReadProgress(token).ErrorCount),
            cancel
        );
        return new ControlCenterStatus(Name, open, channels, modules, new ModuleReadings(this, modules, cancel));
    }

    public override FluidStatus GetSummary(CancellationToken cancel = default)
    {
        var status = GetStatus(cancel);
        return new FluidStatus(this, status.IsHealthy, status.ToString(), status);
    }

    public override void Restart(WaitOptions? wait = null, CancellationToken cancel = default)
    {
        using var scope = BeginChange(ref cancel);
        _isFocusMarked = wait?.NoWait != true && MarkFocus(cancel);
        base.Restart(wait, cancel);
    }

    /// <summary>The modules that are plugged in now, each hub followed by its own.</summary>
    public IReadOnlyList<ControlCenterModule> GetModules(CancellationToken cancel = default) => Modules.Read(cancel);

    /// <summary>A module's answer to <c>PINGA</c>, whose values only its own manual explains.</summary>
    public ElveflowResult PingModule(string serialNumber, CancellationToken cancel = default) =>
        Invoke("PINGA", isWrite: false, [], ModuleValues.Serial(serialNumber, "SerialNumber"), cancel);

    /// <summary>Has a pressure controller regulate on another module's sensor (<c>CNECT</c>).</summary>
    /// <param name="index">The last field, 0 in the manual's example.</param>
    /// <param name="mode">The first field, 1 in the manual's example.</param>
    public ElveflowResult SetFeedback(
        string serialNumber,
        string source,
        int index = 0,
        int mode = 1,
        CancellationToken cancel = default
    )
    {
        var request = FeedbackWrite(serialNumber, source, index, mode);
        var sensor = request.Arguments[1];
        using var scope = BeginChange(ref cancel);

        // A loop with no sensor behind it could drive the pressure to its limit.
        var found = GetModules(cancel).FirstOrDefault(module => module.SerialNumber == sensor)
            ?? throw Fail(
                FluidError.InvalidArgument,
                $"Source {sensor} is not plugged in, so nothing was changed. Get-ControlCenterModule lists the modules."
            );
        if (found.ModuleType is ModuleType.Hub or ModuleType.ValveHub or ModuleType.RotaValve)
        {
            throw Fail(
                FluidError.InvalidArgument,
                $"Source {sensor} is a {found.ModuleType}, which has no sensor. "
                    + "Give a SensorHub or a PressureController."
            );
        }

        // The manual shows no reply. One that names a module must name this one.
        request.Expecting(reply =>
            reply.Values.Length != 3 || reply.Values[1].Equals(sensor, StringComparison.OrdinalIgnoreCase)
        );
        return new ElveflowResult(Name, request.SerialNumber, Send(request, cancel));
    }

    public ControlCenterPressure GetPressure(string serialNumber, CancellationToken cancel = default)
    {
        var serial = ModuleValues.Serial(serialNumber, "SerialNumber");
        return new ControlCenterPressure(Name, serial, Pressures.Read(new(serial), cancel));
    }

    /// <summary>Sets a pressure controller, and waits until it reads back near that value.</summary>
    /// <param name="serialNumber">Null for the only pressure controller.</param>
    /// <param name="tolerance">How near, in millibars. By default 5, or 2% of the value if that is more.</param>
    public ControlCenterPressure SetPressure(
        string? serialNumber,
        double millibar,
        double? tolerance = null,
        WaitOptions? wait = null,
        CancellationToken cancel = default
    )
    {
        var serial = serialNumber is null ? null : ModuleValues.Serial(serialNumber, "SerialNumber");
        millibar = ModuleValues.Pressure(millibar, "Millibar");
        tolerance = tolerance is { } given ? ModuleValues.Hundredths(given, 0, "Tolerance") : null;
        using var scope = BeginChange(ref cancel);
        serial ??= Pressures.OnlyController(cancel);
        return new ControlCenterPressure(Name, serial, Pressures.Set(serial, millibar, tolerance, wait, cancel));
    }

    /// <summary>Checks the values and makes the frame. Nothing is sent.</summary>
    internal static ElveflowRequest FeedbackWrite(string serialNumber, string source, int index, int mode) =>
        ElveflowRequest
            .Write(
                Effect.Setting,
                "CNECT",
                Numbers.Format(Require.Range(mode, 0, 99, "Mode"), "00"),
                ModuleValues.Serial(source, "Source"),
                Numbers.Format(StepValues.Index(index, "Index"))
            )
            .To(ModuleValues.Serial(serialNumber, "SerialNumber"));

    internal override IEnumerable<Inspection> Inspections() =>
        [.. Valves.Inspections(), .. new ControlCenterChecks(this).All()];

    internal override void Halt(CancellationToken cancel) => _stop.Halt(cancel);

    internal override void AwaitHalt(WaitOptions? wait, CancellationToken cancel) => _stop.AwaitRest(wait, cancel);

    internal override bool RunsProgram(CancellationToken cancel) =>
        Sequencer
            .Read(SequencerLimits.AllChannels, (_, token) => Sequencer.ReadState(token), cancel)
            .Any(state => state != SequencerState.Stop);

    internal override IEnumerable<(PartState Expected, string Finding)> FindLosses(
        IReadOnlyList<PartState> expected,
        CancellationToken cancel
    ) => [.. base.FindLosses(expected, cancel), .. PressureChange.FindLosses(this, expected, cancel)];

    private protected override string PauseAdvice(string? module) =>
        module is null || module == SerialNumber
            ? "A sequencer channel may be paused: resume it with Start-Sequencer, or end it with Stop-Sequencer."
        : Facts.Modules.Any(known => known.SerialNumber == module && known.ModuleType != ModuleType.ValveHub)
            ? $"{module} is paused, and the module's own manual says how to resume it."
        : $"If {module} is a Valve Hub, it is suspended: connect it with -Via, and run Resume-ValveHub.";

    // A raw command acts on the channel that the user left in focus, whatever a wait has done with the focus since.
    private protected override ElveflowReply SendRaw(ElveflowRequest request, CancellationToken cancel)
    {
        using var hold = Link.HoldFrames(ref cancel);
        if (request.SerialNumber is null && request.Command != ElveflowRequest.ResetCommand)
        {
            Sequencer.Unpark(cancel);
            Memory.Focus = request is { Command: "SCHAN", Effect: not Effect.Query } ? null : Memory.Focus;
        }

        return Send(request, cancel);
    }

    private protected override void BeforeRawChange(ElveflowRequest request)
    {
        base.BeforeRawChange(request);
        if (
            request.SerialNumber is null
            && (request.Command is "SREST" or ['S', '_', 'A', '_', _] || request.Text == "<EEPRS?")
        )
        {
            Facts.ForgetUploads();
        }

        if (request is { SerialNumber: null, Command: "EEPRS" })
        {
            Array.Clear(Memory.WasSetForStartup, 0, SequencerLimits.Channels);
        }

        if (request is { SerialNumber: null, Command: ElveflowRequest.ResetCommand })
        {
            Sequencer.NoteRestart();
            Array.Clear(Memory.RestartsAtStart, 0, SequencerLimits.Channels);
        }

        if (request.Command is "SEQCD" or ElveflowRequest.ResetCommand)
        {
            Link.Shared.ProgramStarted();
        }
    }

    // The device starts with channel 0 in focus (manual, "Managing the integrated sequencing process").
    private protected override void ConfirmRestart(CancellationToken cancel)
    {
        if (_isFocusMarked && Sequencer.ReadFocus(cancel) != 0 && Sequencer.ReadFocus(cancel) != 0)
        {
            throw Fail(
                FluidError.VerifyFailed,
                "The reset was sent, but the device shows no sign of a restart, so it may not have arrived. "
                    + "Check the line with Test-FluidDevice, then try again."
            );
        }

        Array.Clear(Memory.IsPartial, 0, _isFocusMarked ? Memory.IsPartial.Length : 0);
    }

    private bool MarkFocus(CancellationToken cancel)
    {
        try
        {
            Sequencer.Focus(1, cancel);
            return true;
        }
        catch (FluidException error)
            when (error.Error is FluidError.NoReply or FluidError.BadReply or FluidError.DeviceRefused)
        {
            // A device that does not answer needs its reset all the more.
            return false;
        }
    }
}
