namespace Fluidics.Tests.Methods;

public sealed class VolumeTests
{
    [Theory]
    [InlineData("500 \u00B5L", 500)]
    [InlineData("500\u03BCl", 500)]
    [InlineData("500 uL", 500)]
    [InlineData("500ul", 500)]
    [InlineData("1.5 mL", 1500)]
    [InlineData("1,5 ml", 1500)]
    [InlineData("0,125 mL", 125)]
    [InlineData(".5mL", 500)]
    [InlineData("2 L", 2_000_000)]
    [InlineData("250 nL", 0.25)]
    [InlineData("500\u00A0uL", 500)]
    public void A_volume_is_read_as_people_write_it(string text, double microliters) =>
        Assert.Equal(microliters, Volumes.Parse(text, "Tube"));

    [Theory]
    [InlineData("500 uL/min", 500)]
    [InlineData("10 \u00B5l / s", 600)]
    [InlineData("1,5 mL/h", 25)]
    [InlineData("3 mL/minute", 3000)]
    public void A_flow_is_read_for_any_period(string text, double perMinute) =>
        Assert.Equal(perMinute, Volumes.ParseFlow(text, "Flow"), 1e-9);

    [Theory]
    [InlineData("500")]
    [InlineData("1,500 uL")]
    [InlineData("1 500 uL")]
    [InlineData("-5 uL")]
    [InlineData("0 uL")]
    [InlineData("5 ML")]
    [InlineData("1e3 uL")]
    [InlineData("500 uL/min")]
    public void A_volume_that_is_not_clear_is_refused(string text) =>
        Assert.Contains(text, Fails(FluidError.InvalidArgument, () => Volumes.Parse(text, "Tube")).Message);

    [Theory]
    [InlineData("500 uL")]
    [InlineData("500 uL/m")]
    [InlineData("0 uL/min")]
    [InlineData("")]
    public void A_flow_that_is_not_clear_is_refused(string text) =>
        Fails(FluidError.InvalidArgument, () => Volumes.ParseFlow(text, "Flow"));
}
