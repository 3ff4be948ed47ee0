namespace Fluidics.Xavitech;

/// <summary>
/// Keeps a pump from starting at another speed than the one that was set. A power cut takes the stroke delay and the
/// max current away, and nothing tells of one.
/// </summary>
internal sealed class PumpSettingsKeeper
{
    private readonly Setting _strokeDelay = new(
        nameof(XavitechStatus.StrokeDelay),
        "stroke delay",
        (pump, cancel) => pump.ReadStrokeDelay(cancel),
        (pump, value, cancel) => pump.SetStrokeDelay(value, cancel)
    );

    private readonly Setting _maxCurrent = new(
        nameof(XavitechStatus.MaxCurrent),
        "max current",
        (pump, cancel) => pump.ReadMaxCurrent(cancel),
        (pump, value, cancel) => pump.SetMaxCurrent(value, cancel: cancel)
    );

    private Setting[] Settings => [_strokeDelay, _maxCurrent];

    /// <param name="value">Null while a write of it is in doubt.</param>
    public void NoteStrokeDelay(int? value) => _strokeDelay.Confirmed = value;

    /// <inheritdoc cref="NoteStrokeDelay"/>
    public void NoteMaxCurrent(int? value) => _maxCurrent.Confirmed = value;

    public void NoteRig(WantedState wanted)
    {
        _strokeDelay.InRig = wanted.ValueOf(nameof(XavitechStatus.StrokeDelay)) as int?;
        _maxCurrent.InRig = wanted.ValueOf(nameof(XavitechStatus.MaxCurrent)) as int?;
    }

    /// <summary>After a reset or a raw write, which change the settings on purpose.</summary>
    public void Forget() => (_strokeDelay.Confirmed, _maxCurrent.Confirmed) = (null, null);

    /// <summary>Each setting that was confirmed and no longer holds, by its key in a rig. It only reads.</summary>
    public IEnumerable<(string Key, int Value, string Finding)> FindLosses(XavitechPump pump, CancellationToken cancel)
    {
        foreach (var setting in Settings)
        {
            if (setting.Confirmed is { } value && setting.Compare(value, pump, cancel) is { } finding)
            {
                yield return (setting.Key, value, finding);
            }
        }
    }

    /// <summary>Puts back what was set. A rig's value was perhaps never written, so that only gets a warning.</summary>
    public void Restore(XavitechPump pump, Action<string> warn, CancellationToken cancel)
    {
        foreach (var setting in Settings)
        {
            var confirmed = setting.Confirmed;
            if (setting.Compare(confirmed ?? setting.InRig, pump, cancel) is not { } difference)
            {
                continue;
            }

            if (confirmed is { } value)
            {
                warn($"{difference}, as after a power cut, so it is set again.");
                setting.Write(pump, value, cancel);
            }
            else
            {
                warn($"{difference} as the rig has it. Set-FluidRig sets it.");
            }
        }
    }

    private sealed class Setting(
        string key,
        string name,
        Func<XavitechPump, CancellationToken, int> read,
        Action<XavitechPump, int, CancellationToken> write
    )
    {
        public string Key => key;

        public int? Confirmed { get; set; }

        public int? InRig { get; set; }

        public void Write(XavitechPump pump, int value, CancellationToken cancel) => write(pump, value, cancel);

        /// <summary>A reply has only a sum to protect it, so a difference has to show twice.</summary>
        public string? Compare(int? wanted, XavitechPump pump, CancellationToken cancel) =>
            wanted is not null && read(pump, cancel) != wanted && read(pump, cancel) is var found && found != wanted
                ? $"The {name} is {found}, not {wanted}"
                : null;
    }
}
