using Fluidics.Fluidra;
using Fluidics.Modbus;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommunications.Write, "AmpvRegister", SupportsShouldProcess = true)]
[OutputType(typeof(AmpvRegister))]
public sealed class WriteAmpvRegisterCommand : ChangeCmdlet<Ampv>
{
    [Parameter]
    [Choice]
    public ModbusTable Table { get; set; }

    [Parameter(Mandatory = true, Position = 1)]
    [Number]
    public Number? Register { get; set; }

    [Parameter(Mandatory = true, Position = 2)]
    [NumberList]
    public Number[] Value { get; set; } = [];

    private protected override PlannedChange Plan(Ampv device)
    {
        var (register, values) = (Register!.ToInteger(nameof(Register)), Array.ConvertAll(Value, Read));
        var write = new AmpvRawWrite(Table, register, values);
        if (PassThru && (write.Touches(AmpvMap.Address) || write.Touches(AmpvMap.LineSetup)))
        {
            throw Require.Invalid(
                "This write moves the valve away from the connection, so -PassThru could not read it back. "
                    + "Use Set-AmpvAddress or Set-AmpvCommunication, which follow it."
            );
        }

        var target =
            $"{(Table == ModbusTable.Coil ? "coil" : "holding register")} {ModbusText.Range(register, values.Length)}";
        var cautions = string.Join(" ", write.Cautions(device, Cancel));
        var call = new DriverCall(
            $"Write {string.Join(", ", values)} to {target}",
            _ => device.WriteRegisters(Table, register, values, Cancel),
            write.DangerOn(device.Wire(Cancel)),
            cautions.Length > 0 ? cautions : null
        )
        {
            MayVisit = write.Visits,
        };
        return new(call) { Report = () => device.ReadRegisters(Table, register, values.Length, Cancel) };
    }

    private int Read(Number value) =>
        Table == ModbusTable.Coil && bool.TryParse(value.ToString(), out var bit)
            ? (bit ? 1 : 0)
            : value.ToInteger(nameof(Value));
}
