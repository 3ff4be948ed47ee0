using Fluidics.Fluidra;
using Fluidics.Lines;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Set, "AmpvCommunication", SupportsShouldProcess = true)]
[OutputType(typeof(AmpvLocation))]
public sealed class SetAmpvCommunicationCommand : AmpvLocationCmdlet
{
    [Parameter]
    [Number]
    public Number? BaudRate { get; set; }

    [Parameter]
    [ValidateNotNull]
    [Choice]
    public LineParity? Parity { get; set; }

    [Parameter]
    [ValidateNotNull]
    [Choice]
    public LineStopBits? StopBits { get; set; }

    private protected override PlannedChange Plan(Ampv device)
    {
        if (BaudRate is null && Parity is null && StopBits is null)
        {
            throw Require.Invalid("No line setting is given. Give -BaudRate, -Parity or -StopBits.");
        }

        var baudRate = BaudRate?.ToInteger(nameof(BaudRate));
        var line = new AmpvRelocationPlanner(device, Cancel).LineAfter(baudRate, Parity, StopBits);
        return Relocation($"Set the line to {line}", AmpvDangers.Line, () =>
            device.SetCommunication(line.BaudRate, line.Parity, line.StopBits, Cancel)
        );
    }
}
