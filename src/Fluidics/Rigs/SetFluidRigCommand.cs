using Fluidics.Rigs;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Set, "FluidRig", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(RigDifference))]
public sealed class SetFluidRigCommand : RigCmdlet
{
    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override Action Visit(RigSession session, RigDevice entry, CancellationToken cancel)
    {
        var device = session.Reach(entry, cancel);
        var stopToken = device.Link.Shared.StopToken;
        var changes = RigSession.Plan(entry, device, cancel);
        return () =>
        {
            session
                .Misplaced(entry, device)
                .ForEach(drift =>
                    WriteWarning(
                        $"{entry.Name}: its {drift.Setting} stays {drift.Actual}, "
                            + $"and the rig has {drift.Expected}. Export-FluidRig brings the file up to date."
                    )
                );
            if (
                device == session.Connected(entry)
                && (
                    entry.HasSameNamesAndSafeState(device.RigEntry())
                        ? !IsWhatIf
                        : Approve(
                            $"{device.Name} ({device.Port})",
                            "Take the rig's names and safe state, and its plumbing"
                        )
                )
            )
            {
                device.Adopt(entry);
            }

            if (changes.Count == 0)
            {
                WriteVerbose($"{entry.Name}: nothing to write");
            }

            foreach (var change in changes)
            {
                Try(() => Apply(session, entry, device, change, stopToken), device);
            }
        };
    }

    private void Apply(
        RigSession session,
        RigDevice entry,
        FluidDevice device,
        RigChange change,
        CancellationToken stopToken
    )
    {
        // A device that was stopped while it waited its turn here is not changed behind the stop.
        var source = new CmdletSource(this, () => stopToken.IsCancellationRequested) { Force = Force };
        if (!ChangeRunner.Run(change.Change, device, source))
        {
            return;
        }

        if (change.Receipt?.Invoke() is { } receipt && !session.IsStandIn(entry))
        {
            Record(session.Rig, entry, receipt);
        }

        if (PassThru)
        {
            WriteObject(change.Drift.Select(drift => new RigDifference(entry.Name, drift)), enumerateCollection: true);
        }
    }

    private void Record(RigFile rig, RigDevice entry, RigReceipt receipt)
    {
        var key = string.Join(".", receipt.Keys);
        try
        {
            rig.Record(entry, receipt);
            WriteVerbose($"{entry.Name}: wrote {key} to {rig.Path}");
        }
        catch (FluidException error)
        {
            WriteWarning(
                $"{entry.Name} was changed, but {key} could not be written to the rig file, "
                    + $"so the next connection will see drift. {error.Message}"
            );
        }
    }
}
