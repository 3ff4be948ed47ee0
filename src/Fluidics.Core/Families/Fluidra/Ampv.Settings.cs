namespace Fluidics.Fluidra;

public sealed partial class Ampv
{
    /// <summary>Four exchanges, one for each block between the holes of the register map.</summary>
    public AmpvConfiguration GetConfiguration(CancellationToken cancel = default)
    {
        var wire = Wire(cancel);
        return new AmpvConfiguration(
            Name,
            ReadIdentity(wire),
            wire.ReadWatchdog(),
            wire.Read(AmpvMap.MaxBackwashesPerDay, 1)[0],
            wire.Read(AmpvMap.BackwashTime, 4)
        );
    }

    /// <summary>Checks every setting, then writes them, neighbours in one frame, and reads them back.</summary>
    public void Configure(AmpvSettings settings, CancellationToken cancel = default)
    {
        var wanted = settings.ToRegisters();
        using var scope = BeginChange(ref cancel);
        var wire = Wire(cancel);
        if (settings.WatchdogTime is not null || settings.WatchdogAction is not null)
        {
            ThrowIfGuarding("its watchdog");
        }

        if (
            settings is { WatchdogTime.Ticks: > 0, WatchdogAction: null }
            && wire.ReadWatchdog().Action == AmpvWatchdogAction.Waste
        )
        {
            throw Fail(
                FluidError.InvalidArgument,
                "The valve's watchdog action is Waste, which a WatchdogTime alone would arm. "
                    + "Nothing was changed. Give the WatchdogAction too."
            );
        }

        foreach (
            var run in wanted
                .Select((setting, index) => (setting, index))
                .GroupBy(entry => entry.setting.Register - entry.index, entry => entry.setting)
        )
        {
            var first = run.First().Register;
            wire.Write(first, [.. run.Select(setting => setting.Value)]);
            var actual = wire.Read(first, run.Count());
            if (run.FirstOrDefault(setting => actual[setting.Register - first] != setting.Value) is { } lost)
            {
                throw Fail(
                    FluidError.VerifyFailed,
                    $"{lost.Name} was set to {lost.Text}, but its register reads back "
                        + $"{actual[lost.Register - first]}. Get-AmpvConfiguration shows what the valve holds."
                );
            }
        }
    }

    /// <summary>What the user may not expect of these settings. It may read the watchdog.</summary>
    internal string? CautionFor(AmpvSettings settings, CancellationToken cancel)
    {
        string?[] cautions =
        [
            settings is { WatchdogTime.Ticks: > 0, WatchdogAction: null }
            && Wire(cancel).ReadWatchdog().Action == AmpvWatchdogAction.Closed
                ? "The watchdog's action is Closed, as from the factory, "
                    + "so a silent line will close the valve. Give -WatchdogAction to choose another."
                : null,
            settings.PressureDetectionTime < TimeSpan.FromSeconds(7)
                ? "With a PressureDetectionTime under 7s, a passing surge may start a backwash."
                : null,
        ];
        return string.Join(" ", cautions.OfType<string>()) is { Length: > 0 } all ? all : null;
    }

    private void ThrowIfGuarding(string what)
    {
        if (Guard.IsArmed)
        {
            throw Fail(
                FluidError.InvalidArgument,
                $"The valve is in Waste or on its way back, so {what} must stay as it is. "
                    + "Nothing was changed. Run Set-AmpvMode with Filtration first."
            );
        }
    }
}
