using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Set, "ControlCenterPressure", SupportsShouldProcess = true)]
[OutputType(typeof(ControlCenterPressure))]
public sealed class SetControlCenterPressureCommand : MoveCmdlet<ControlCenter>
{
    [Parameter(Position = 1, ValueFromPipelineByPropertyName = true)]
    [TextList]
    [ArgumentCompleter(typeof(ModuleCompleter))]
    public string[]? SerialNumber { get; set; }

    [Parameter(Mandatory = true, Position = 2, ValueFromPipelineByPropertyName = true)]
    [Number]
    public Number? Millibar { get; set; }

    [Parameter]
    [Number]
    public Number? Tolerance { get; set; }

    private protected override PlannedChange Plan(ControlCenter device)
    {
        var millibar = ModuleValues.Pressure(Millibar!.ToReal(nameof(Millibar)), nameof(Millibar));
        double? tolerance = Tolerance is null
            ? null
            : ModuleValues.Hundredths(Tolerance.ToReal(nameof(Tolerance)), 0, nameof(Tolerance));
        var wait = Wait(device);
        var serials = ModuleList.Read(SerialNumber, device, MyInvocation.ExpectingInput)
            ?? [device.Pressures.OnlyController(Cancel)];
        List<ControlCenterPressure> readings = [];
        List<FluidException> failures = [];

        // They are one change, so that none is set behind a stop. One that fails must not leave the rest under
        // pressure.
        void SetAll()
        {
            var cancel = Cancel;
            using var scope = device.Link.BeginChange(ref cancel);
            foreach (var serial in serials)
            {
                try
                {
                    readings.Add(device.SetPressure(serial, millibar, tolerance, wait, cancel));
                }
                catch (FluidException error)
                {
                    failures.Add(error);
                }
            }
        }

        var states = serials.Select(serial => PressureChange.StateOf(serial, millibar)).ToArray();
        var change = new DriverCall($"Set {string.Join(", ", serials)} to {Numbers.Format(millibar)} mbar", _ =>
        {
            SetAll();
            failures.ForEach(error => Say(() => WriteError(error, device)));
            if (failures.Count > 0)
            {
                device.Link.Shared.Parts.Forget();
            }
        })
        { Sets = states, Halts = millibar == 0 ? states : null };
        return new(change) { Report = () => readings };
    }
}
