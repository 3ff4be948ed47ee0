using Fluidics.Xavitech;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Set, "XavitechPump", SupportsShouldProcess = true)]
[OutputType(typeof(XavitechStatus))]
public sealed class SetXavitechPumpCommand : ChangeCmdlet<XavitechPump>
{
    private int? _maxCurrent;
    private int? _strokeDelay;

    [Parameter]
    [Number]
    public Number? MaxCurrent { get; set; }

    [Parameter]
    public SwitchParameter Persist { get; set; }

    [Parameter]
    [Number]
    public Number? StrokeDelay { get; set; }

    private protected override void Begin()
    {
        _maxCurrent = MaxCurrent is null
            ? null
            : XavitechPump.CheckMaxCurrent(MaxCurrent.ToInteger(nameof(MaxCurrent)));
        _strokeDelay = StrokeDelay is null
            ? null
            : XavitechPump.CheckStrokeDelay(StrokeDelay.ToInteger(nameof(StrokeDelay)));
        if (_maxCurrent is null && (Persist || _strokeDelay is null))
        {
            throw Require.Invalid(
                Persist
                    ? "-Persist stores the max current, and the pump can store nothing else. "
                        + "Give -MaxCurrent, or leave -Persist out."
                    : "Nothing is to be set. Give -MaxCurrent, -StrokeDelay or both."
            );
        }
    }

    private protected override PlannedChange Plan(XavitechPump device)
    {
        string?[] parts =
        [
            _maxCurrent is null ? null : $"the max current to {_maxCurrent}{(Persist ? " (also at power-on)" : "")}",
            _strokeDelay is null ? null : $"the stroke delay to {_strokeDelay}",
        ];
        var change = new DriverCall(
            $"Set {string.Join(" and ", parts.OfType<string>())}",
            _ => Set(device),
            Persist ? "This writes the pump's EEPROM." : null
        )
        {
            Sets = _strokeDelay is { } delay ? [PumpChange.DelayOf(delay)] : [],
        };
        return new(change) { Report = () => device.GetStatus(Cancel) };
    }

    private void Set(XavitechPump device)
    {
        // Both are one change, so that a stop between them cancels the second.
        var cancel = Cancel;
        using var scope = device.Link.BeginChange(ref cancel);
        if (_maxCurrent is { } current)
        {
            device.SetMaxCurrent(current, Persist, cancel);
        }

        if (_strokeDelay is { } delay)
        {
            device.SetStrokeDelay(delay, cancel);
        }
    }
}
