namespace Fluidics.Fluidra;

/// <summary>One write of settings. Making it checks every value, and sends nothing.</summary>
internal sealed class AmpvSettingsWriter(AmpvSettings settings)
{
    private readonly IReadOnlyList<AmpvSetting> _wanted = settings.ToRegisters();

    /// <summary>Writes neighbours in one frame, and reads them back. The unit is reserved.</summary>
    public void Write(AmpvWire wire)
    {
        if (settings.ChangesWatchdog)
        {
            CheckWatchdog(wire);
        }

        var runs = _wanted
            .Select((setting, index) => (setting, index))
            .GroupBy(entry => entry.setting.Register - entry.index, entry => entry.setting);
        foreach (var run in runs)
        {
            var first = run.First().Register;
            wire.Write(first, [.. run.Select(setting => setting.Value)]);
            var actual = wire.Read(first, run.Count());
            if (run.FirstOrDefault(setting => actual[setting.Register - first] != setting.Value) is { } lost)
            {
                throw wire.Link.Fail(
                    FluidError.VerifyFailed,
                    $"{lost.Name} was set to {lost.Text}, but its register reads back "
                        + $"{actual[lost.Register - first]}. Get-AmpvConfiguration shows what the valve holds."
                );
            }
        }
    }

    private void CheckWatchdog(AmpvWire wire)
    {
        var stored = wire.ReadWatchdog();
        var wanted = settings.WatchdogOver(stored);

        // A Waste that another program began may be given a watchdog, or a quicker one.
        var isSafer =
            wanted is { Seconds: > 0, Action: AmpvWatchdogAction.Filtration }
            && (!stored.EndsWaste || wanted.Seconds <= stored.Seconds);
        if (wire.Guard.IsArmed || !isSafer)
        {
            wire.Guard.ThrowIfInWaste(wire, "its watchdog");
        }

        if (settings.WatchdogAction is null && wanted is { Seconds: > 0, Action: AmpvWatchdogAction.Waste })
        {
            throw wire.Link.Fail(
                FluidError.InvalidArgument,
                "The valve's watchdog action is Waste, which a WatchdogTime alone would arm. "
                    + "Nothing was changed. Give the WatchdogAction too."
            );
        }
    }
}
