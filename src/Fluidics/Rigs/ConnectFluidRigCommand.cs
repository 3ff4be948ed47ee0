using Fluidics.Rigs;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommunications.Connect, "FluidRig", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(FluidDevice))]
public sealed class ConnectFluidRigCommand : RigCmdlet
{
    [Parameter]
    [Number]
    public Number? Speed { get; set; }

    [Parameter]
    public SwitchParameter VirtualTime { get; set; }

    private protected override Rehearsal Rehearsal => new(Simulate, Speed?.ToReal(nameof(Speed)) ?? 1, VirtualTime);

    private protected override IEnumerable<FluidDevice> Connected => DeviceRegistry.Own;

    private protected override void Begin()
    {
        if ((Speed is not null || VirtualTime) && !Simulate)
        {
            throw Require.Invalid("Speed and VirtualTime are for simulators. Add -Simulate, or leave them out.");
        }
    }

    // Each is refused, in its turn.
    private protected override void NoteStandIns(IReadOnlyList<RigDevice> entries) { }

    private protected override Action Visit(RigSession session, RigDevice entry, CancellationToken cancel)
    {
        var device = session.Reach(entry, cancel);
        device.Link.EnsureVerified(cancel);
        return () => Keep(session, entry, device);
    }

    private void Keep(RigSession session, RigDevice entry, FluidDevice device)
    {
        var holder = DeviceRegistry.OwnNamed(entry.Name);
        if (holder is not null && (holder != device || (!Simulate && session.IsStandIn(entry))))
        {
            throw Require.Invalid(
                $"The name {Require.Quote(entry.Name)} is taken by the {holder.Link.Family.Title} "
                    + $"on {holder.Port}. Run Disconnect-FluidDevice on it first."
            );
        }

        if (device != session.Connected(entry))
        {
            if (
                device.Link.Options.Via is { } router
                && (!DeviceRegistry.Own.Contains(router) || (!Simulate && session.IsStandIn(entry)))
            )
            {
                throw device.Link.Fail(
                    FluidError.DeviceNotFound,
                    $"It is behind {entry.Via}, which was not connected. Mend that first."
                );
            }

            DeviceRegistry.Add(device, isWhatIf: IsWhatIf);
            session.Keep(device);
            WriteFrames(device, 0);
        }
        else
        {
            var drift = session.Misplaced(entry, device);
            drift.AddRange(
                entry.Options.ReadOnly && !device.ReadOnly
                    ? [new RigDrift("ReadOnly", bool.TrueString, bool.FalseString)]
                    : []
            );
            drift.ForEach(difference =>
                WriteWarning(
                    $"{entry.Name} was already connected, and keeps its {difference.Setting} "
                        + $"of {difference.Actual}; the rig has {difference.Expected}."
                )
            );
            if (holder is null)
            {
                WriteVerbose($"{device.Name} on {device.Port} is now named {entry.Name}.");
                DeviceRegistry.Rename(device, entry.Name);
            }
        }

        device.Adopt(entry);
        if (!IsWhatIf)
        {
            device.TakeStopTerms(entry.Options);
        }

        WriteObject(device);
    }
}
