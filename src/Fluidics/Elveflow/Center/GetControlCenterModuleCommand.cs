using Fluidics.Elveflow;
using ModuleType = Fluidics.Elveflow.ModuleType;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "ControlCenterModule")]
[OutputType(typeof(ControlCenterModule))]
public sealed class GetControlCenterModuleCommand : QueryCmdlet<ControlCenter>
{
    [Parameter]
    [ChoiceList]
    public ModuleType[]? ModuleType { get; set; }

    private protected override object? Query(ControlCenter device) =>
        device.GetModules(Cancel).Where(module => ModuleType?.Contains(module.ModuleType) != false).ToArray();
}
