using Fluidics.Fluidra;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Set, "AmpvAddress", SupportsShouldProcess = true)]
[OutputType(typeof(AmpvLocation))]
public sealed class SetAmpvAddressCommand : AmpvLocationCmdlet
{
    [Parameter(Mandatory = true, Position = 1)]
    [Number]
    public Number? NewAddress { get; set; }

    private protected override PlannedChange Plan(Ampv device)
    {
        var address = AmpvMap.Check(AmpvMap.Address, NewAddress!.ToInteger(nameof(NewAddress)), nameof(NewAddress));
        return Relocation(
            $"Give serial number {device.SerialNumber} the Modbus address {address}",
            AmpvDangers.Address,
            () => device.SetAddress(address, Cancel)
        );
    }
}
