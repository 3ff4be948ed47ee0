using System.Collections.Concurrent;
using Fluidics.Rigs;
using Fluidics.Simulation;

namespace Fluidics.Commands;

[Cmdlet(VerbsData.Export, "FluidRig", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Path))]
public sealed class ExportFluidRigCommand : FluidCmdlet
{
    private readonly List<FluidDevice> _devices = [];
    private readonly List<FluidDevice> _samples = [];
    private bool _isIncomplete;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    public string? LiteralPath { get; set; }

    [Parameter(Position = 1, ValueFromPipeline = true)]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(DeviceCompleter))]
    public PSObject[]? Device { get; set; }

    [Parameter]
    public SwitchParameter Simulate { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override void Process() =>
        _isIncomplete |= !Try(() =>
            _devices.AddRange(
                IsBound(nameof(Device))
                    ? DeviceLookup.References(Device).SelectMany(DeviceLookup.Find<FluidDevice>)
                    : DeviceRegistry.Visible
            )
        );

    private protected override void End()
    {
        if (_isIncomplete || (_devices.Count == 0 && MyInvocation.ExpectingInput))
        {
            return;
        }

        var path = ResolveFile(Path, LiteralPath);
        var rig = RigFile.LoadForUpdate(path, Force);
        var devices = _devices.FindAll(device => !Simulate || RigMatches.IsSimulated(device.Port));
        if (devices.Count == 0 && Simulate && rig.Devices.Count == 0 && !IsBound(nameof(Device)))
        {
            _samples.AddRange(DeviceFamily.All.Select(Sample));
            devices = _samples;
        }

        if (Force)
        {
            RigExport.RefuseRehearsal(path, devices);
        }

        var export = new RigExport(
            rig,
            devices.Count > 0
                ? devices
                : throw new FluidException(
                    FluidError.DeviceNotFound,
                    $"No {(Simulate ? "simulated " : "")}device is connected, so there is nothing to export. "
                        + "Connect with Connect-FluidDevice or Connect-FluidRig."
                )
        );
        var (scheduler, warnings) = (new PerPortScheduler(), new ConcurrentQueue<string>());
        var reads = export
            .Devices.Select(device =>
                (
                    Device: device,
                    Entry: scheduler.Start(device.Link.Bus, () =>
                        device.RetryAfterStop(
                            () =>
                                export.Capture(
                                    device,
                                    warning => warnings.Enqueue($"{device.Name}: {warning}"),
                                    Cancel
                                ),
                            Cancel
                        )
                    )
                )
            )
            .ToList();
        if (reads.FindAll(read => !Try(() => PerPortScheduler.Await(read.Entry, Cancel), read.Device)).Count > 0)
        {
            WriteWarning(
                $"{path} was not written, because not every device could be read. Leave those out with -Device."
            );
            return;
        }

        warnings.Distinct().ToList().ForEach(WriteWarning);
        reads.RemoveAll(read => read.Entry.Result is null);
        if (
            reads.Count > 0
            && Approve(
                path,
                $"{(rig.Devices.Count > 0 ? "Update" : File.Exists(path) ? "Replace" : "Write")} "
                    + $"the rig with {string.Join(", ", reads.Select(read => read.Device))}"
            )
        )
        {
            export.Save(reads.Select(read => (read.Device, read.Entry.Result!)), WriteWarning);
        }
    }

    private protected override void Finish() => DeviceRegistry.Close(_samples, CancellationToken.None);

    private FluidDevice Sample(DeviceFamily family)
    {
        var options = new ConnectionOptions(family.Type) { Name = $"{family.Type}1" };
        Simulators.Provide(options, simulate: true, virtualTime: true, owner: DeviceRegistry.Owner);
        return FluidDevice.Connect(options, Cancel);
    }
}
