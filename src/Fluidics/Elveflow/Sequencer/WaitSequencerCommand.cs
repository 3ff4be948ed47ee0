using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Wait, "Sequencer")]
[OutputType(typeof(SequencerStatus))]
public sealed class WaitSequencerCommand : DeviceCmdlet<ControlCenter>
{
    private bool _isChannelGiven;

    [Parameter(Position = 1, ValueFromPipelineByPropertyName = true)]
    [NumberList]
    [ArgumentCompleter(typeof(ChannelCompleter))]
    public Number[]? Channel { get; set; }

    [Parameter]
    [Duration]
    public Duration? Timeout { get; set; }

    private protected override void Begin() => _isChannelGiven = IsBound(nameof(Channel));

    private protected override void Process(IReadOnlyList<ControlCenter> devices)
    {
        // A stop that comes while an earlier device is waited for must not pass for the end of a later one's program.
        foreach (var (device, stopToken) in devices.Select(device => (device, device.Link.Shared.StopToken)).ToArray())
        {
            Try(() => Wait(device, stopToken), device);
        }
    }

    private static string? DoubtAbout(SequencerStatus status) =>
        status switch
        {
            { StepCount: 0 } => "has no steps. Check -Channel; a restart also empties a channel that was not saved.",
            { ErrorCount: > 0 } => $"has ended with an error count of {status.ErrorCount}. "
                + "Get-SequencerError lists the steps that failed.",
            { WasSeenAtWork: false, Elapsed.Ticks: 0 } => "was stopped already, with its timer at 0. "
                + "It may never have been started, or the device may have restarted since.",
            _ => null,
        };

    private void Wait(ControlCenter device, CancellationToken stopToken)
    {
        var (channels, wait) = (
            ChannelList.Read(ChannelList.Meant(Channel, _isChannelGiven, Device)),
            WaitFor(device, Timeout)
        );
        using var awake = StayAwake.Begin();
        foreach (var channel in channels)
        {
            stopToken.ThrowIfCancellationRequested();
            var status = device.WaitSequencer(channel, wait, Cancel);
            CompleteProgress();
            if (DoubtAbout(status) is { } doubt)
            {
                WriteWarning($"{device.Name}: Channel {channel} {doubt}");
            }

            WriteObject(status);
        }
    }
}
