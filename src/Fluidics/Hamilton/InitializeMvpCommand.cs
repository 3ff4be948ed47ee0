using Fluidics.Hamilton;

namespace Fluidics.Commands;

[Cmdlet(VerbsData.Initialize, "Mvp", SupportsShouldProcess = true, DefaultParameterSetName = nameof(OutputSide))]
[OutputType(typeof(MvpStatus))]
public sealed class InitializeMvpCommand : MoveCmdlet<Mvp>
{
    [Parameter(ParameterSetName = nameof(OutputSide))]
    [Choice]
    public MvpOutputSide OutputSide { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(KeepOutputSide))]
    public SwitchParameter KeepOutputSide { get; set; }

    private protected override PlannedChange Plan(Mvp device)
    {
        var (side, wait) = (
            KeepOutputSide ? (MvpOutputSide?)null : Require.Defined(OutputSide, nameof(OutputSide)),
            Wait(device)
        );
        return new(new MvpInitialization(side)) { Wait = wait, Report = () => device.GetStatus(Cancel) };
    }
}
