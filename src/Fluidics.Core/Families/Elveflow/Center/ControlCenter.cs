namespace Fluidics.Elveflow;

/// <summary>
/// An Elveflow Control Center: four valves of its own, the modules that it routes to, and five sequencer channels.
/// </summary>
public sealed partial class ControlCenter : ElveflowDevice
{
    private bool _isFocusMarked;

    internal ControlCenter(DeviceLink link)
        : base(link, "MOTHERCARD", SequencerLimits.Valves, firstChannel: null)
    {
        Sequencer = new SequencerLink(this);
        Memory = link.Shared.Remembered<SequencerMemory>();
    }

    internal SequencerLink Sequencer { get; }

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
        var pressures = new List<ControlCenterPressure>();
        foreach (var module in modules.Where(module => module.ModuleType == ModuleType.PressureController))
        {
            UnlessUnplugged(() => pressures.Add(GetPressure(module.SerialNumber, cancel)));
        }

        return new ControlCenterStatus(Name, open, channels, modules, [.. pressures]);
    }

    public override FluidStatus GetSummary(CancellationToken cancel = default)
    {
        var status = GetStatus(cancel);
        return new FluidStatus(this, isHealthy: status.ErrorCount == 0, status.ToString(), status);
    }

    public override void Restart(WaitOptions? wait = null, CancellationToken cancel = default)
    {
        using var scope = BeginChange(ref cancel);
        _isFocusMarked = wait?.NoWait != true && MarkFocus(cancel);
        base.Restart(wait, cancel);
    }

    /// <summary>These send no write at all, so they see only the channel that is in focus.</summary>
    internal override IEnumerable<Inspection> Inspections() =>
        [
            .. Valves.Inspections(),
            new("DEVSN", cancel =>
                (
                    CheckResult.Info,
                    TrySend(ElveflowRequest.Read("DEVSN"), cancel).IsRefusal
                        ? "Refused: the serial number is read with DEVS"
                        : "Answered"
                )
            ),
            new("GETSN", cancel => (CheckResult.Info, string.Join(":", Send(ModuleQuery(null), cancel).Values))),
            new("Modules", cancel =>
                GetModules(cancel) is [_, ..] modules
                    ? (
                        modules.Any(module => module.ModuleType == ModuleType.Unknown)
                            ? CheckResult.Warning
                            : CheckResult.Pass,
                        string.Join(
                            ", ",
                            modules.Select(module => $"{module} ({module.ModuleType}, type {module.TypeCode})")
                        )
                    )
                    : (CheckResult.Info, "None")
            ),
            new("Routed replies", cancel => (CheckResult.Info, InspectRouting(cancel))),
            new("Sequencer", InspectSequencer),
            new("S_A_C order", _ => (
                    CheckResult.Info,
                    Facts.IsCommandFirst switch
                    {
                        true => "Command, then serial number",
                        false => "Serial number, then command",
                        null => "Not known yet: it shows once a module command is uploaded",
                    }
                )),
        ];

    internal override bool RunsProgram(CancellationToken cancel) =>
        Sequencer
            .Read(SequencerLimits.AllChannels, (_, token) => Sequencer.ReadState(token), cancel)
            .Any(state => state != SequencerState.Stop);

    internal override IEnumerable<(PartState Expected, string Finding)> FindLosses(
        IReadOnlyList<PartState> expected,
        CancellationToken cancel
    ) => [.. base.FindLosses(expected, cancel), .. PressureChange.FindLosses(this, expected, cancel)];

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

    private string InspectRouting(CancellationToken cancel)
    {
        var modules = GetModules(cancel);
        if (
            (
                modules.FirstOrDefault(module => module.ModuleType == ModuleType.PressureController)
                ?? modules.ElementAtOrDefault(0)
            )
            is not { } module
        )
        {
            return "Not known: no module is plugged in";
        }

        var request =
            module.ModuleType == ModuleType.PressureController
                ? ElveflowRequest.Read("PRESS", "00")
                : ElveflowRequest.Read("PINGA");
        var reply = TrySend(request.To(module.SerialNumber), cancel);
        return $"{(reply.SerialNumber is null ? "Without" : "With")} the serial number; "
            + $"{request.Text} gives {reply.Code} and '{string.Join(":", reply.Values)}'";
    }

    private (CheckResult, string) InspectSequencer(CancellationToken cancel)
    {
        using var hold = Link.HoldFrames(ref cancel);
        var status = Sequencer.ReadStatus(Sequencer.ReadFocus(cancel), cancel);
        var row = status.StepCount == 0 ? "" : $"; SREAD gives '{Sequencer.ReadRow(status.Channel, 0, cancel)}'";
        var error =
            status.ErrorCount == 0
                ? ""
                : $"; SGETE gives '{string.Join(":", TrySend(ElveflowRequest.Read("SGETE", "0"), cancel).Values)}'";
        return (
            status.ErrorCount == 0 ? CheckResult.Pass : CheckResult.Warning,
            $"Channel {status.Channel} is in focus: {status.State}, "
                + $"{status.StepCount} steps, {status.ErrorCount} errors{row}{error}"
        );
    }
}
