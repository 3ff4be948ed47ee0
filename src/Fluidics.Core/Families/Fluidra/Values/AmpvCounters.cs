namespace Fluidics.Fluidra;

/// <summary>What a valve has counted in its life (manual 8.2.6). The counts survive a power cut.</summary>
public sealed class AmpvCounters
{
    private readonly ushort[] _counts;

    internal AmpvCounters(string device, ushort[] counts) => (Device, _counts) = (device, counts);

    public string Device { get; }

    public int PressureSwitchTrips => At(0x30);

    public int ButtonBackwashes => At(0x31);

    public int Backwashes => At(0x32);

    public int Rinses => At(0x33);

    public int Wastes => At(0x34);

    public int Circulations => At(0x35);

    public int Closes => At(0x36);

    public int ClosedSwitchErrors => At(0x37);

    public int FiltrationSwitchErrors => At(0x38);

    public int WasteSwitchErrors => At(0x39);

    public int CirculationSwitchErrors => At(0x3A);

    public int BackwashSwitchErrors => At(0x3B);

    public int RinseSwitchErrors => At(0x3C);

    public int DistributorUpSwitchErrors => At(0x3D);

    public int DistributorSecuritySwitchErrors => At(0x3E);

    public int RatchetSwitchErrors => At(0x3F);

    public int TooManyBackwashesErrors => At(0x41);

    public int MotorOverloadErrors => At(0x42);

    /// <summary>It has been to a port that the four-port model lacks.</summary>
    internal bool ShowSixPorts => Closes > 0 || Circulations > 0;

    /// <summary>How often the valve has been to a mode; Filtration is not counted.</summary>
    internal int Of(AmpvMode mode) =>
        mode switch
        {
            AmpvMode.Backwash => Backwashes,
            AmpvMode.Rinse => Rinses,
            AmpvMode.Waste => Wastes,
            AmpvMode.Circulation => Circulations,
            AmpvMode.Closed => Closes,
            _ => 0,
        };

    private int At(int register) => _counts[register - AmpvMap.Counters];
}
