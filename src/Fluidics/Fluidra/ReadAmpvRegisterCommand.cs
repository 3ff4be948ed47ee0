using Fluidics.Fluidra;
using Fluidics.Modbus;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommunications.Read, "AmpvRegister")]
[OutputType(typeof(AmpvRegister))]
public sealed class ReadAmpvRegisterCommand : QueryCmdlet<Ampv>
{
    [Parameter]
    [Choice]
    public ModbusTable Table { get; set; }

    [Parameter(Mandatory = true, Position = 1)]
    [Number]
    public Number? Register { get; set; }

    [Parameter]
    [Number]
    public Number? Count { get; set; }

    private protected override object Query(Ampv device) =>
        device.ReadRegisters(
            Table,
            Register!.ToInteger(nameof(Register)),
            Count?.ToInteger(nameof(Count)) ?? 1,
            Cancel
        );
}
