using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "ControlCenterPressure")]
[OutputType(typeof(ControlCenterPressure))]
public sealed class GetControlCenterPressureCommand : QueryCmdlet<ControlCenter>
{
    [Parameter(Position = 1, ValueFromPipelineByPropertyName = true)]
    [TextList]
    [ArgumentCompleter(typeof(ModuleCompleter))]
    public string[]? SerialNumber { get; set; }

    private protected override object? Query(ControlCenter device) =>
        (
            ModuleList.Read(SerialNumber, device, MyInvocation.ExpectingInput)
            ?? device.Pressures.Controllers(Cancel).Where(ModuleValues.IsSerial)
        )
            .Select(serial => device.GetPressure(serial, Cancel))
            .ToArray();
}
