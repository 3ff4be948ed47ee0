namespace Fluidics.Fluidra;

/// <summary>The switches and inputs that are closed (manual 9, input register 0x02).</summary>
[Flags]
public enum AmpvInputs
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
    PressureSwitch = 1 << 9,
    PumpSolenoid = 1 << 10,
}
