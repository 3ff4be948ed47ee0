using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Set, "SequencerProgram", SupportsShouldProcess = true)]
[OutputType(typeof(SequencerStatus))]
public sealed class SetSequencerProgramCommand : StepListCmdlet
{
    private int _channel;

    [Parameter(Position = 0)]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ControlCenterCompleter))]
    public PSObject[]? Device { get; set; }

    [Parameter(Position = 1)]
    [Number]
    [ArgumentCompleter(typeof(ChannelCompleter))]
    public Number? Channel { get; set; }

    [Parameter]
    public string? Name { get; set; }

    [Parameter]
    public SwitchParameter RunAtStartup { get; set; }

    [Parameter]
    public SwitchParameter Save { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter AllowNestedLoops { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override void Begin() =>
        (_channel, Name) = (ChannelList.One(Channel) ?? 0, Name is null ? null : SequencerLimits.Name(Name));

    private protected override void Use(SequencerProgram program)
    {
        SequencerProgram.ThrowOnErrors(program.CheckForUpload(null, _channel, AllowNestedLoops));

        // A device that is stopped while it waits its turn here is not changed behind the stop.
        foreach (
            var (device, stopToken) in FindDevices<ControlCenter>(Device)
                .Select(device => (device, device.Link.Shared.StopToken))
                .ToArray()
        )
        {
            Try(() => Upload(device, program, stopToken), device);
        }
    }

    private void Upload(ControlCenter device, SequencerProgram program, CancellationToken stopToken)
    {
        var count = program.Steps.Count;
        var action =
            $"Upload {count} {(count == 1 ? "step" : "steps")} to sequencer "
            + $"channel {_channel}{(Name is null ? "" : $" as {Name}")}"
            + $"{(RunAtStartup ? ", to run at start-up" : "")}{(Save ? ", and save" : "")}";
        var options = new SequencerUploadOptions
        {
            Name = Name,
            RunAtStartup = RunAtStartup,
            Save = Save,
            Force = Force,
            AllowNestedLoops = AllowNestedLoops,
            Warning = problem => Warn(device, problem.ToString()),
            Progress =
                count < 50
                    ? null
                    : done => ShowProgress(device.Name, $"Uploading step {done} of {count}", (double)done / count),
        };
        var upload = new DriverCall(
            action,
            source => device.SetProgram(_channel, program.Steps, options, source.Cancel),
            Save ? SaveSequencerProgramCommand.Danger : null,
            RunAtStartup && !Save
                ? "The program runs at start-up only once it is saved. Add -Save, or run Save-SequencerProgram."
                : null,
            isSetting: true
        );
        var isMade = ChangeRunner.Run(upload, device, new CmdletSource(this, () => stopToken.IsCancellationRequested));
        CompleteProgress();
        if (isMade && PassThru)
        {
            WriteObject(device.RetryAfterStop(() => device.GetSequencerStatus(_channel, Cancel), Cancel));
        }
    }
}
