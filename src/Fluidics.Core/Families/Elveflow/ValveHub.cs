using Fluidics.Lines;

namespace Fluidics.Elveflow;

/// <summary>An Elveflow Advanced Valve Hub: 16 valves, on a port of its own or behind a Control Center.</summary>
public sealed class ValveHub : ElveflowDevice
{
    internal const int ValveCount = 16;

    internal ValveHub(DeviceLink link)
        : base(link, "VALVE_HUB_", ValveCount, firstChannel: 1) { }

    /// <summary>Reads <c>PINGA</c> and <c>STOP_</c>.</summary>
    public ValveHubStatus GetStatus(CancellationToken cancel = default)
    {
        var (register, open) = Valves.ReadRegister("PINGA", cancel);
        return new ValveHubStatus(Name, register, open, IsSuspended(cancel));
    }

    public override FluidStatus GetSummary(CancellationToken cancel = default)
    {
        var status = GetStatus(cancel);
        return new FluidStatus(this, isHealthy: !status.IsSuspended, status.ToString(), status);
    }

    /// <summary>Forces every valve off until <see cref="Resume"/>.</summary>
    public void Suspend(CancellationToken cancel = default) => SetSuspended(true, cancel);

    public void Resume(CancellationToken cancel = default) => SetSuspended(false, cancel);

    internal override IEnumerable<Inspection> Inspections() =>
        [
            new("STOP_", cancel =>
                IsSuspended(cancel)
                    ? (CheckResult.Warning, "Suspended: no valve opens before Resume-ValveHub")
                    : (CheckResult.Pass, "Not suspended")
            ),
            .. Valves.Inspections(),
        ];

    internal override void Halt(CancellationToken cancel)
    {
        if (Center is null)
        {
            HaltValves(cancel);
        }
        else
        {
            Valves.WriteUnconfirmed(SafeValves, cancel);
        }
    }

    /// <summary>
    /// A program of the Control Center would reopen the valves. The hub is suspended against it, and the program is not
    /// stopped, since that would leave its pressures and other valves as they are.
    /// </summary>
    internal override void AwaitHalt(WaitOptions? wait, CancellationToken cancel)
    {
        if (Center is not { } center)
        {
            return;
        }

        WarnOfStop(null);
        if (ProgramReach.FindChannel(center, SerialNumber!, cancel) is { } channel)
        {
            var cause = $"Sequencer channel {channel} of {center.Name} can move the hub's valves";
            if (!SafeValves.IsEmpty)
            {
                throw Fail(
                    FluidError.VerifyFailed,
                    $"{cause}, so its safe state will not hold. Run Stop-FluidDevice on both devices."
                );
            }

            Suspend(cancel);
            WarnOfStop(
                $"{cause}, so the hub is suspended to keep them off, and the program goes on without them. "
                    + "End it with Stop-Sequencer or Stop-FluidDevice, then run Resume-ValveHub."
            );
        }

        HaltValves(cancel);
    }

    private protected override string PauseAdvice(string? module) => "The hub is suspended: run Resume-ValveHub first.";

    private protected override void ConfirmRestart(CancellationToken cancel)
    {
        if (GetStatus(cancel) is { IsSuspended: true } or { Register: not 0 })
        {
            throw Fail(
                FluidError.VerifyFailed,
                "The reset was sent, but the hub still has valves on or is suspended, "
                    + "so it may not have arrived. Check the line with Test-FluidDevice, then try again."
            );
        }
    }

    private static bool IsFlag(ElveflowReply reply) => reply.Values.Length == 1 && reply.Integer(0) is 0 or 1;

    internal bool IsSuspended(CancellationToken cancel) =>
        Send(ElveflowRequest.Read("STOP_").Expecting(IsFlag), cancel).Integer(0) == 1;

    private void SetSuspended(bool wanted, CancellationToken cancel)
    {
        using var scope = BeginChange(ref cancel);
        Send(ElveflowRequest.Write(Effect.Setting, "STOP_", wanted ? "1" : "0").Expecting(IsFlag), cancel);
        if (IsSuspended(cancel) != wanted)
        {
            throw Fail(
                FluidError.VerifyFailed,
                $"The write was accepted, but the hub is {(wanted ? "not" : "still")} suspended. "
                    + "Try again, or run Restart-FluidDevice."
            );
        }
    }
}
