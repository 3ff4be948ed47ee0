using Fluidics.Elveflow;
using ModuleType = Fluidics.Elveflow.ModuleType;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "ControlCenterModuleStatus")]
[OutputType(typeof(ElveflowResult))]
public sealed class GetControlCenterModuleStatusCommand : QueryCmdlet<ControlCenter>
{
    [Parameter(Position = 1, ValueFromPipelineByPropertyName = true)]
    [TextList]
    [ArgumentCompleter(typeof(ModuleCompleter))]
    public string[]? SerialNumber { get; set; }

    private protected override object? Query(ControlCenter device) =>
        (
            ModuleList.Read(SerialNumber, device, MyInvocation.ExpectingInput)
            ?? device
                .GetModules(Cancel)
                .Where(module => module.ModuleType != ModuleType.Hub && module.IsAddressable)
                .Select(module => module.SerialNumber)
        )
            .Select(serial => device.PingModule(serial, Cancel))
            .ToArray();
}
