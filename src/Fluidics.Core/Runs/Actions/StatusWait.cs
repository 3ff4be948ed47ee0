namespace Fluidics.Runs;

/// <summary>Holds the run until a property of a device's status is so.</summary>
internal sealed class StatusWait(RunTarget target, StatusTest test, TimeSpan? timeout) : PassiveAction
{
    public override IEnumerable<RunTarget> Targets => [target];

    public override bool IsOpenEnded => true;

    public override void Run(RowRunner rows)
    {
        rows.Begin();
        var (device, finding, unheardSince) = (target.Device!, "has not been read", (TimeSpan?)null);
        bool IsMet(CancellationToken cancel)
        {
            try
            {
                var status = device.GetSummary(cancel);
                (finding, unheardSince) = ($"has {test.Describe(status)}", null);
                return test.IsMet(status);
            }
            catch (FluidException error)
                when (error.Error != FluidError.WrongDevice
                    && device.Link.IsOutOfReach(error)
                    && rows.Clock.Now - (unheardSince ??= rows.Clock.Now) < device.StopTimeout
                )
            {
                finding = "does not answer";
                rows.Moves.WarnOnce($"{device.Name} does not answer, and is asked again. {error.Reason}");
                return false;
            }
        }

        rows.Holds.HoldFor(new Awaited(IsMet, () => $"{device.Name} {finding}", timeout));
    }
}
