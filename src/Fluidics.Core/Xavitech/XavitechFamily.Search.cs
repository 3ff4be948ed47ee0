namespace Fluidics.Xavitech;

internal sealed partial class XavitechFamily
{
    public override int? GeneralCall => 0;
}
