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

    private protected override Change Plan(ControlCenter device)
    {
        var millibar = ModuleValues.Pressure(Millibar!.ToReal(nameof(Millibar)), nameof(Millibar));
        double? tolerance = Tolerance is null ? null : ModuleValues.Hundredths(Tolerance.ToReal(nameof(Tolerance)), 0, nameof(Tolerance));
        var wait = Wait(device);
        var serials = ModuleList.Read(SerialNumber, device, MyInvocation.ExpectingInput) ?? [device.OnlyPressureController(Cancel)];
        ControlCenterPressure[] readings = [];
        return new(
            $"Set {string.Join(", ", serials)} to {Numbers.Format(millibar)} mbar",
            () =>
            {
                // One turn for them all, so that none is set behind a stop.
                var cancel = Cancel;
                using var turn = device.Link.Reserve(ref cancel);
                readings = Array.ConvertAll(serials, serial => device.SetPressure(serial, millibar, tolerance, wait, cancel));
            })
        {
            Report = () => readings,
        };
    }
}
