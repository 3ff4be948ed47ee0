namespace Fluidics.Fluidra;

/// <summary>The bits of the active and the latched alarm register (manual 8.2.8, 8.2.9).</summary>
[Flags]
public enum AmpvAlarms
{
    None = 0,
    ClosedSwitch = 1 << 0,
    FiltrationSwitch = 1 << 1,
    WasteSwitch = 1 << 2,
    CirculationSwitch = 1 << 3,
    BackwashSwitch = 1 << 4,
    RinseSwitch = 1 << 5,
    DistributorUpSwitch = 1 << 6,
    DistributorSecuritySwitch = 1 << 7,
    RatchetSwitch = 1 << 8,
    TooManyBackwashes = 1 << 10,
    MaintenanceDue = 1 << 11,
    MotorOverload = 1 << 12,
    Watchdog = 1 << 15,
}

/// <summary>One alarm of one valve.</summary>
public sealed class AmpvAlarm
{
    internal AmpvAlarm(string device, AmpvAlarms alarm, AmpvAlarms active, AmpvAlarms latched) =>
        (Device, Alarm, IsActive, IsLatched) = (device, alarm, (active & alarm) != 0, (latched & alarm) != 0);

    public string Device { get; }

    public AmpvAlarms Alarm { get; }

    /// <summary>Its cause is there now.</summary>
    public bool IsActive { get; }

    /// <summary>It has been active since it was last cleared, or since the valve was powered on.</summary>
    public bool IsLatched { get; }
}
