using Fluidics.Modbus;

namespace Fluidics.Fluidra;

/// <summary>
/// Tells a valve from whatever else answers. The manual fixes no maker's or product code, and the maker's chlorinators
/// have the same identity registers, so a valve is known by the map beyond them. No coil is read: a chlorinator must
/// not be asked for one.
/// </summary>
internal sealed class AmpvRecognizer
{
    /// <summary>The counters that every model has, up to that of Waste.</summary>
    private const int CommonCounters = 5;

    private bool _hasSeenValve;

    /// <summary>One exchange, which only shows that the device has the maker's identity registers.</summary>
    public static AmpvIdentity ReadIdentity(AmpvWire wire)
    {
        var identity = Expect(wire, "the identity registers", wire.ReadIdentity);
        return identity.HasPlace
            ? identity
            : throw NoValve(
                wire,
                $"its first registers hold {identity[0]} and {identity[1]}, not an address and a line setting"
            );
    }

    /// <summary>
    /// Reads from each block of the map, and says what is not as the manual has it. It throws for a missing block.
    /// </summary>
    public static IReadOnlyList<string> FindOddities(AmpvWire wire, AmpvStatus status)
    {
        ushort[] Block(string name, ushort register, int count) =>
            Expect(wire, $"the valve's {name} at {ModbusText.Hex(register)}", () => wire.Read(register, count));

        var backwashes = Block("limit on backwashes", AmpvMap.MaxBackwashesPerDay, 1)[0];
        Block("alarms and requests", AmpvMap.LatchedAlarms, 2);
        var times = Block("wash times", AmpvMap.BackwashTime, 4);
        Block("counters", AmpvMap.Counters, CommonCounters);

        var oddities = new List<string>();
        if (!status.State.IsAsInManual)
        {
            oddities.Add($"the status 0x{Numbers.Format(status.State.Status, "X4")} is none of a valve's");
        }

        // Closed has the code 0, which is also what the status of any other device is likely to read as.
        if (status.Mode is AmpvMode.Closed or > AmpvMode.InTransit && !status.IsConfirmedBySwitch)
        {
            oddities.Add("no port's switch confirms the status");
        }

        // The valve checks no value that it is given (manual 7.1), so all its settings together count as one oddity.
        if (!AmpvMap.Allows(AmpvMap.MaxBackwashesPerDay, backwashes) || times.Take(2).Max() > AmpvMap.LongestWash)
        {
            oddities.Add("its wash settings are outside the manual's limits");
        }

        return oddities;
    }

    /// <summary>Six exchanges. After a reopening, when a stop may be waiting, two are usually enough.</summary>
    public AmpvIdentity Identify(AmpvWire wire)
    {
        var identity = ReadIdentity(wire);
        var status = Expect(wire, "the valve's input registers", wire.ReadStatus);
        if (!(_hasSeenValve && status.IsConfirmedBySwitch))
        {
            // A valve may have one oddity, such as a broken switch or a setting that another program wrote.
            var oddities = FindOddities(wire, status);
            if (oddities.Count > 1 && !status.IsConfirmedBySwitch)
            {
                throw NoValve(wire, $"{string.Join(", and ", oddities)}. It may be a chlorinator of the same maker");
            }
        }

        _hasSeenValve = true;
        return identity;
    }

    private static T Expect<T>(AmpvWire wire, string what, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (FluidException error) when (error.SaysNoSuchRegister())
        {
            throw NoValve(wire, $"it lacks {what}", error.DeviceCode);
        }
    }

    private static FluidException NoValve(AmpvWire wire, string why, string? code = null) =>
        wire.Link.Fail(
            FluidError.WrongDevice,
            $"The Modbus device at address {wire.Unit} is no AMPV: {why}. "
                + "Check the address, or find the valve with Find-FluidDevice.",
            code
        );
}
