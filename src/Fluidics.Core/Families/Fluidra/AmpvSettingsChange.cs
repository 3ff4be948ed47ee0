namespace Fluidics.Fluidra;

/// <summary>Writes settings of a valve, for a cmdlet or for a rig.</summary>
internal sealed class AmpvSettingsChange(AmpvSettings settings) : Change
{
    private readonly IReadOnlyList<AmpvSetting> _checked = settings.ToRegisters() is { Count: > 0 } given
        ? given
        : throw Require.Invalid("No setting is given. Name one, such as -BackwashTime 2min.");

    public override string? Danger => settings.Danger;

    public override string Describe(FluidDevice device) =>
        $"Set {string.Join(", ", _checked.Select(setting => $"{setting.Name} to {setting.Text}"))}";

    public override IEnumerable<string> Warnings(FluidDevice device, CancellationToken cancel) =>
        new AmpvCautions((Ampv)device, cancel).ForSettings(settings);

    public override void Apply(FluidDevice device, ChangeSource source) =>
        ((Ampv)device).Configure(settings, source.Cancel);
}
