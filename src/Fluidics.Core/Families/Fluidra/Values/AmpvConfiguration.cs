using Fluidics.Lines;

namespace Fluidics.Fluidra;

/// <summary>The settings of a valve, and its identity registers.</summary>
public sealed class AmpvConfiguration
{
    private readonly AmpvIdentity _identity;
    private readonly AmpvWatchdog _watchdog;
    private readonly ushort[] _wash;

    internal AmpvConfiguration(
        string device,
        AmpvIdentity identity,
        AmpvWatchdog watchdog,
        int maxBackwashesPerDay,
        ushort[] wash
    ) =>
        (Device, _identity, _watchdog, MaxBackwashesPerDay, _wash) = (
            device,
            identity,
            watchdog,
            maxBackwashesPerDay,
            wash
        );

    public string Device { get; }

    /// <summary>Zero when the time is chosen on the valve's panel.</summary>
    public TimeSpan BackwashTime => TimeSpan.FromSeconds(_wash[0]);

    /// <summary>Zero when the time is chosen on the valve's panel.</summary>
    public TimeSpan RinseTime => TimeSpan.FromSeconds(_wash[1]);

    /// <summary>Zero when the watchdog is off.</summary>
    public TimeSpan WatchdogTime => TimeSpan.FromSeconds(_watchdog.Seconds);

    public AmpvWatchdogAction WatchdogAction => _watchdog.Action;

    /// <summary>Counts only the backwashes that the pressure switch starts.</summary>
    public int MaxBackwashesPerDay { get; }

    public int MaxDaysBetweenWashes => _wash[2];

    public TimeSpan PressureDetectionTime => TimeSpan.FromSeconds(_wash[3]);

    /// <summary>The address that the valve has stored.</summary>
    public int Address => _identity.Address;

    public int BaudRate => _identity.Line.BaudRate;

    public LineParity Parity => _identity.Line.Parity;

    public LineStopBits StopBits => _identity.Line.StopBits;

    public string SerialNumber => _identity.SerialNumber;

    public long ManufacturerCode => _identity.Pair(0x02);

    public long ProductCode => _identity.Pair(0x04);

    public int HardwareVersion => _identity.HardwareVersion;

    public int SoftwareVersion => _identity.SoftwareVersion;

    public long ProductionBatch => _identity.Pair(0x0B);
}
