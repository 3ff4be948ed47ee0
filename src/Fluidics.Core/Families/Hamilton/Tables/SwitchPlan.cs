namespace Fluidics.Hamilton;

/// <summary>
/// A wanted set-up, and the switches that give it (manual tables 2-2, 3-2, 3-5 and D-1). What is left out is as from
/// the factory.
/// </summary>
internal sealed class SwitchPlan
{
    private const int SelfTestAddress = 15;

    public int? Address { get; init; }

    public WireProtocol? Protocol { get; init; }

    public int? BaudRate { get; init; }

    public MvpValveModel? Valve { get; init; }

    /// <summary>For a unit that is neither the first nor the last of an RS-485 chain.</summary>
    public bool MidChain { get; init; }

    public bool AutoStart { get; init; }

    public bool SelfTest { get; init; }

    public bool ForceBoot { get; init; }

    public IReadOnlyList<MvpSwitchSetting> Switches()
    {
        var address = Require.Range(Address ?? (SelfTest ? SelfTestAddress : 0), 0, 15, "Address");
        var isCan = Protocol is { } protocol ? protocol == WireProtocol.Can : BaudRate is 100_000 or 125_000;
        var (slow, fast) = isCan ? (100_000, 125_000) : (9600, 38_400);
        var baudRate = BaudRate ?? slow;
        Refuse(
            baudRate != slow && baudRate != fast,
            $"The MVP/4 has no BaudRate {baudRate} on {(isCan ? "CAN" : "a serial line")}. "
                + "Give 9600 or 38400, or for CAN 100000 or 125000."
        );
        Refuse(SelfTest && AutoStart, "SelfTest and AutoStart share DIP switch 2. Give one of them.");
        Refuse(SelfTest && address != SelfTestAddress, "The self-test runs only at Address F. Leave Address out.");
        Refuse(
            AutoStart && address == SelfTestAddress,
            "At Address F the unit runs its self-test, not a stored program. Give 0 to E with AutoStart."
        );
        Refuse(
            ForceBoot && Valve is not null,
            "ForceBoot uses the three switches that choose the valve. Give one of ForceBoot and Valve."
        );

        var (four, five, six, valve) = ForceBoot ? (true, true, true, "Force boot") : Of(Valve ?? MvpValveModel.Y3);
        var startUp =
            SelfTest ? "Self-test at power-on"
            : AutoStart ? $"Runs stored program {address} at power-on"
            : "Runs nothing at power-on";
        var termination =
            isCan ? "RS-485 termination; CAN needs resistors of its own"
            : MidChain ? "Not terminated: in the middle of an RS-485 chain"
            : "Terminated: alone, or first or last in an RS-485 chain";
        return
        [
            new(
                "Address",
                Numbers.Format(address, "X"),
                isCan ? $"CAN address {address}" : $"Address character '{(char)('1' + address)}' (0x{'1' + address:X2})"
            ),
            Dip(1, false, "Not used"),
            Dip(2, AutoStart || SelfTest, startUp),
            Dip(3, baudRate == fast, $"{baudRate} baud"),
            Dip(4, four, valve),
            Dip(5, five, valve),
            Dip(6, six, valve),
            Dip(7, !MidChain, termination),
            Dip(8, !MidChain, termination),
        ];
    }

    private static (bool Four, bool Five, bool Six, string Name) Of(MvpValveModel valve) =>
        Require.Defined(valve, "Valve") switch
        {
            MvpValveModel.Y3 => (false, false, false, "3-port Y valve"),
            MvpValveModel.T => (true, false, false, "T-port valve"),
            MvpValveModel.Distribution3 => (false, true, false, "3-port distribution valve"),
            MvpValveModel.Distribution4 => (false, false, true, "4-port distribution valve"),
            MvpValveModel.Wash4 => (false, false, true, "4-port wash valve"),
            MvpValveModel.Distribution6 => (false, true, true, "6-port distribution valve"),
            _ => (true, true, false, "8-port distribution valve"),
        };

    private static MvpSwitchSetting Dip(int number, bool isOn, string meaning) =>
        new($"DIP {number}", isOn ? "On" : "Off", meaning);

    private static void Refuse(bool isWrong, string reason)
    {
        if (isWrong)
        {
            throw Require.Invalid(reason);
        }
    }
}
