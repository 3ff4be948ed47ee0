using Fluidics.Runs;
using Fluidics.Timing;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Watch, "FluidDevice")]
[OutputType(typeof(FluidSample))]
public sealed class WatchFluidDeviceCommand : DeviceCmdlet<FluidDevice>
{
    private static readonly TimeSpan Shortest = TimeSpan.FromMilliseconds(1);

    private readonly List<FluidDevice> _devices = [];
    private DeviceWatch? _watch;

    [Parameter]
    [Duration]
    public Duration? Interval { get; set; }

    [Parameter]
    [Duration]
    public Duration? Duration { get; set; }

    [Parameter]
    [Number]
    public Number? Count { get; set; }

    [Parameter]
    public SwitchParameter ChangesOnly { get; set; }

    private protected override void Begin() =>
        _watch = new DeviceWatch(Clock.System, Read(Interval, nameof(Interval)) ?? TimeSpan.FromSeconds(1))
        {
            Duration = Read(Duration, nameof(Duration)),
            Count = Count?.ToInteger(1, int.MaxValue, nameof(Count)),
            ChangesOnly = ChangesOnly,
        };

    private protected override void Process(IReadOnlyList<FluidDevice> devices) => _devices.AddRange(devices);

    private protected override void End()
    {
        using var awake = StayAwake.Begin();
        foreach (var sample in _devices.Count == 0 ? [] : _watch!.Samples(_devices, Cancel))
        {
            WriteObject(sample);
        }
    }

    private static TimeSpan? Read(Duration? given, string what) =>
        given is null ? null : Require.Range(given.ToTimeSpan(what), Shortest, Durations.Longest, what);
}
