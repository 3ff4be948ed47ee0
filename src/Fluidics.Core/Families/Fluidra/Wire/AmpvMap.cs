using Fluidics.Lines;

namespace Fluidics.Fluidra;

/// <summary>
/// The holding registers and coils of the valve (manual 9). The gaps between the blocks are holes that no read may
/// cross.
/// </summary>
internal static class AmpvMap
{
    public const ushort Address = 0x00;
    public const ushort LineSetup = 0x01;
    public const ushort IdentityLength = 13;
    public const ushort WatchdogTime = 0x10;
    public const ushort WatchdogAction = 0x11;
    public const ushort MaxBackwashesPerDay = 0x13;
    public const ushort LatchedAlarms = 0x20;
    public const ushort Requests = 0x21;
    public const ushort BackwashTime = 0x24;
    public const ushort RinseTime = 0x25;
    public const ushort MaxDaysBetweenWashes = 0x26;
    public const ushort PressureDetectionTime = 0x27;
    public const ushort Counters = 0x30;
    public const ushort CountersLength = 19;

    /// <summary>Coils are the bits of the holding registers, sixteen to each.</summary>
    public const ushort AlarmCoils = LatchedAlarms * 16;
    public const ushort RequestCoils = Requests * 16;

    /// <summary>The longest backwash or rinse, in seconds (manual 8.2.2).</summary>
    public const int LongestWash = 640;

    /// <summary>The line settings, by their code in <see cref="LineSetup"/> (manual 7.3.2).</summary>
    public static IReadOnlyList<LineSettings> Lines { get; } =
    [
        new(9600, LineParity.Even),
        new(19200, LineParity.Even),
        new(9600, LineParity.None, LineStopBits.Two),
        new(19200, LineParity.None, LineStopBits.Two),
        new(9600),
        new(19200),
    ];

    public static ushort LineCode(LineSettings line) =>
        Lines.ToList().IndexOf(line) is >= 0 and var code
            ? (ushort)code
            : throw Require.Invalid($"The AMPV cannot run at {line}. Give one of {string.Join(", ", Lines)}.");

    /// <summary>What a holding register may be given. The valve itself checks nothing (manual 7.1).</summary>
    public static (int Min, int Max) Limits(int register) =>
        register switch
        {
            Address => (1, 247),
            LineSetup => (0, Lines.Count - 1),
            MaxBackwashesPerDay => (3, 10),
            BackwashTime or RinseTime => (0, LongestWash),
            _ => (0, ushort.MaxValue),
        };

    public static bool Allows(int register, int value) =>
        value >= Limits(register).Min && value <= Limits(register).Max;

    public static ushort Check(int register, int value, string what) =>
        (ushort)Require.Range(value, Limits(register).Min, Limits(register).Max, what);

    public static ushort Seconds(TimeSpan time, int min, int max, string what) =>
        (ushort)
            Require.Whole(
                Require.Range(time, TimeSpan.FromSeconds(min), TimeSpan.FromSeconds(max), what),
                TimeSpan.FromSeconds(1),
                what
            );

    /// <summary>The coil of a single request bit.</summary>
    public static ushort Coil(AmpvRequests request) =>
        (ushort)(RequestCoils + Enumerable.Range(0, 16).First(bit => (int)request == 1 << bit));

    public static AmpvRequests RequestFor(AmpvMode mode) =>
        mode switch
        {
            AmpvMode.Filtration => AmpvRequests.Filtration,
            AmpvMode.Backwash => AmpvRequests.Backwash,
            AmpvMode.Rinse => AmpvRequests.Rinse,
            AmpvMode.Circulation => AmpvRequests.Circulation,
            AmpvMode.Closed => AmpvRequests.Closed,
            AmpvMode.Waste => AmpvRequests.Waste | AmpvRequests.ConfirmWaste,
            _ => AmpvRequests.None,
        };
}
