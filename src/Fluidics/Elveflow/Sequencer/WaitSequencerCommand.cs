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
            if (status.ErrorCount > 0 || status.StepCount == 0)
            {
                WriteWarning(
                    status.StepCount == 0
                        ? $"{device.Name}: Channel {channel} has no steps. "
                            + "Check -Channel; a restart also empties a channel that was not saved."
                        : $"{device.Name}: Channel {channel} has ended with an error count of "
                            + $"{status.ErrorCount}. Get-SequencerError lists the steps that failed."
                );
            }

            WriteObject(status);
        }
    }
}
