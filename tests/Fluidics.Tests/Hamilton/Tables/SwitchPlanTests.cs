using Fluidics.Hamilton;

namespace Fluidics.Tests.Hamilton;

public class SwitchPlanTests
{
    [Fact]
    public void The_default_is_the_factory_setting() =>
        Assert.Equal("0 Off Off Off Off Off Off On On", Settings(new SwitchPlan(), 0, 9));

    [Theory]
    [InlineData(MvpValveModel.Y3, "Off Off Off")]
    [InlineData(MvpValveModel.T, "On Off Off")]
    [InlineData(MvpValveModel.Distribution3, "Off On Off")]
    [InlineData(MvpValveModel.Distribution4, "Off Off On")]
    [InlineData(MvpValveModel.Wash4, "Off Off On")]
    [InlineData(MvpValveModel.Distribution6, "Off On On")]
    [InlineData(MvpValveModel.Distribution8, "On On Off")]
    public void Switches_4_to_6_follow_table_2_2(MvpValveModel valve, string expected) =>
        Assert.Equal(expected, Settings(new SwitchPlan { Valve = valve }, 4, 3));

    [Theory]
    [InlineData(9600, "Off")]
    [InlineData(38400, "On")]
    [InlineData(100000, "Off")]
    [InlineData(125000, "On")]
    public void Switch_3_sets_the_baud_rate(int baudRate, string expected) =>
        Assert.Equal(expected, Settings(new SwitchPlan { BaudRate = baudRate }, 3, 1));

    [Theory]
    [InlineData(0, "0", "'1' (0x31)")]
    [InlineData(9, "9", "':' (0x3A)")]
    [InlineData(15, "F", "'@' (0x40)")]
    public void The_rotary_switch_follows_table_3_5(int address, string setting, string character)
    {
        var row = new SwitchPlan { Address = address }.Switches()[0];
        Assert.Equal(setting, row.Setting);
        Assert.EndsWith(character, row.Meaning);
    }

    [Fact]
    public void The_other_rows_of_table_D_1()
    {
        Assert.Equal("E Off On", Settings(new SwitchPlan { Address = 14, AutoStart = true }, 0, 3));
        Assert.Equal("F Off On", Settings(new SwitchPlan { SelfTest = true }, 0, 3));
        Assert.Equal("On On On", Settings(new SwitchPlan { ForceBoot = true }, 4, 3));
        Assert.Equal("Off Off", Settings(new SwitchPlan { MidChain = true }, 7, 2));
    }

    [Fact]
    public void A_set_up_that_no_switches_give_is_refused() =>
        Assert.All<SwitchPlan>(
            [
                new() { Address = 16 },
                new() { BaudRate = 19200 },
                new() { BaudRate = 38400, Protocol = WireProtocol.Can },
                new() { BaudRate = 125000, Protocol = WireProtocol.Terminal },
                new() { AutoStart = true, Address = 15 },
                new() { SelfTest = true, Address = 3 },
                new() { SelfTest = true, AutoStart = true },
                new() { ForceBoot = true, Valve = MvpValveModel.T },
            ],
            plan => Assert.Equal(FluidError.InvalidArgument, Assert.Throws<FluidException>(plan.Switches).Error)
        );

    private static string Settings(SwitchPlan plan, int first, int count) =>
        string.Join(' ', plan.Switches().Skip(first).Take(count).Select(row => row.Setting));
}
