using Fluidics.Hamilton;

namespace Fluidics.Commands;

[Cmdlet(VerbsDiagnostic.Test, "MvpCommand")]
[OutputType(typeof(MvpCommandCheck))]
public sealed class TestMvpCommandCommand : FluidCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [AllowEmptyString]
    public string[] Command { get; set; } = [];

    [Parameter]
    [Choice]
    public MvpValveType ValveType { get; set; } = MvpValveType.EightWay;

    private protected override void Process()
    {
        foreach (var command in Command)
        {
            WriteObject(Mvp.Check(command, ValveType));
        }
    }
}
