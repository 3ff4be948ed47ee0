using Fluidics.Hamilton;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "MvpSwitchSetting")]
[OutputType(typeof(MvpSwitchSetting))]
public sealed class GetMvpSwitchSettingCommand : FluidCmdlet
{
    [Parameter(Position = 0)]
    [Number]
    public Number? Address { get; set; }

    [Parameter]
    [Choice]
    public MvpValveModel? Valve { get; set; }

    [Parameter]
    [Choice]
    public WireProtocol? Protocol { get; set; }

    [Parameter]
    [Number]
    public Number? BaudRate { get; set; }

    [Parameter]
    public SwitchParameter MidChain { get; set; }

    [Parameter]
    public SwitchParameter AutoStart { get; set; }

    [Parameter]
    public SwitchParameter SelfTest { get; set; }

    [Parameter]
    public SwitchParameter ForceBoot { get; set; }

    private protected override void Process()
    {
        var plan = new SwitchPlan
        {
            Address = Address is null ? null : DeviceFamily.Of(DeviceType.Mvp).ParseAddress(Address.ToString()),
            Valve = Valve,
            Protocol = Protocol,
            BaudRate = BaudRate?.ToInteger(nameof(BaudRate)),
            MidChain = MidChain,
            AutoStart = AutoStart,
            SelfTest = SelfTest,
            ForceBoot = ForceBoot,
        };
        WriteObject(plan.Switches(), enumerateCollection: true);
    }
}
