using Fluidics.Lines;
using Finding = (Fluidics.CheckResult Result, string Detail);

namespace Fluidics.Fluidra;

/// <summary>What reading alone can tell of a valve: its health, and which variant it is.</summary>
internal static class AmpvInspections
{
    public static IEnumerable<Inspection> Of(Ampv valve)
    {
        Inspection Check(string name, Func<AmpvWire, Finding> run) => new(name, cancel => run(valve.Wire(cancel)));

        yield return Check("Version", Version);
        yield return Check("Register map", RegisterMap);
        yield return Check("Stored address and line", Place);
        yield return Check("Valve", Valve);
        yield return Check("Latched alarms", LatchedAlarms);
        yield return Check("Maintenance alarm", MaintenanceAlarm);
        yield return Check("Requests", Requests);
        yield return Check("Pump", Pump);
        yield return Check("Watchdog", Watchdog);
        yield return Check("Wash times", WashTimes);
        yield return Check("Model", Model);
        if (valve.Link.Bus.Port.Endpoint is ModbusTcpEndpoint)
        {
            yield return new("Gateway", _ => (CheckResult.Info, AmpvDangers.Gateway));
        }
    }

    private static Finding Version(AmpvWire wire)
    {
        var identity = AmpvRecognizer.ReadIdentity(wire);
        var words = Enumerable.Range(2, 11).Select(register => Numbers.Format(identity[register], "X4"));
        var codes = $"Registers 0x02-0x0C: {string.Join(" ", words)}";
        var versions = $"Hardware {identity.HardwareVersion}, software {identity.SoftwareVersion}";
        return identity is { HardwareVersion: 4, SoftwareVersion: 5 }
            ? (CheckResult.Pass, $"{versions}, as in the manual. {codes}")
            : (CheckResult.Info, $"{versions}; the manual describes 4 and 5. {codes}");
    }

    private static Finding RegisterMap(AmpvWire wire) =>
        AmpvRecognizer.FindOddities(wire, wire.ReadStatus()) is [_, ..] oddities
            ? (CheckResult.Info, $"It has a valve's registers, but {string.Join(", and ", oddities)}")
            : (CheckResult.Pass, "A valve's, and not a chlorinator's");

    private static Finding Place(AmpvWire wire)
    {
        var identity = AmpvRecognizer.ReadIdentity(wire);
        var (stored, port) = (new AmpvPlace(identity.Address, identity.Line), wire.Link.Bus.Port);
        if (stored.Address != wire.Unit)
        {
            return (
                CheckResult.Warning,
                $"It answers as {wire.Unit} but has stored {stored}, which holds after a power cycle"
            );
        }

        return port.Endpoint is TcpEndpoint
            ? (CheckResult.Info, $"Stored: {stored}; the line is set on the server")
            : (
                stored.Line == port.Settings ? CheckResult.Pass : CheckResult.Info,
                $"Stored: {stored}; the port runs at {port.Settings}"
            );
    }

    private static Finding Valve(AmpvWire wire)
    {
        var status = wire.ReadStatus();
        if (status.HasError)
        {
            return (CheckResult.Fail, status.ToString());
        }

        var isOdd = status.Alarms != AmpvAlarms.None || status.Mode is AmpvMode.Waste or > AmpvMode.InTransit;
        return (
            isOdd ? CheckResult.Warning : CheckResult.Pass,
            $"{status}; inputs {status.Inputs}; {status.TemperatureCelsius} C"
        );
    }

    private static Finding LatchedAlarms(AmpvWire wire) =>
        wire.ReadLatchedAlarms() is > 0 and var latched
            ? (CheckResult.Warning, latched.ToString())
            : (CheckResult.Pass, "None");

    private static Finding MaintenanceAlarm(AmpvWire wire)
    {
        var status = wire.ReadStatus();
        var detail =
            status.Alarms != AmpvAlarms.MaintenanceDue
                ? "Whether it sets the error bit shows only while it alone is active"
            : status.HasError ? "It sets the error bit, so only Filtration is asked of the valve"
            : "It does not set the error bit";
        return (CheckResult.Info, detail);
    }

    private static Finding Requests(AmpvWire wire)
    {
        var state = wire.ReadState();
        var detail = $"{state.Requests} in {state.Mode}";
        return state.IsManual
            ? (CheckResult.Warning, $"{detail}. {AmpvDangers.Manual}")
            : (state.Requests == AmpvRequests.None ? CheckResult.Pass : CheckResult.Info, detail);
    }

    private static Finding Pump(AmpvWire wire)
    {
        var state = wire.ReadState();
        var detail = $"{(state.IsPumpOn ? "On" : "Off")}, in {(state.IsManual ? "manual" : "automatic")} mode";
        return (CheckResult.Info, state.IsPumpIdle ? $"{detail}: a wash would run dry" : detail);
    }

    private static Finding Watchdog(AmpvWire wire)
    {
        var (watchdog, mode) = (wire.ReadWatchdog(), wire.ReadMode().Mode);
        if (mode == AmpvMode.Waste && !watchdog.EndsWaste)
        {
            return (CheckResult.Fail, $"{watchdog}: the valve is in Waste, and nothing would end that");
        }

        var home =
            mode is AmpvMode.Closed or AmpvMode.Circulation && watchdog.Leaves(mode) ? mode : AmpvMode.Filtration;
        return watchdog.Leaves(home)
            ? (CheckResult.Warning, $"{watchdog}: the valve leaves {home} when no script talks to it")
            : (CheckResult.Info, watchdog.ToString());
    }

    private static Finding WashTimes(AmpvWire wire)
    {
        static string Text(ushort seconds) => seconds == 0 ? "as set on the panel" : $"{seconds}s";
        var times = wire.Read(AmpvMap.BackwashTime, 2);
        var text = $"Backwash {Text(times[0])}, rinse {Text(times[1])}";
        return times.Max() > AmpvMap.LongestWash
            ? (CheckResult.Fail, $"{text}: over {AmpvMap.LongestWash}s can empty the pool")
            : (CheckResult.Info, text);
    }

    private static Finding Model(AmpvWire wire) =>
        wire.ReadCounters().ShowSixPorts
            ? (CheckResult.Info, "Six ports: it has been to Closed or Circulation")
            : (
                CheckResult.Info,
                "Four or six ports: no register tells, and it has never been to Closed or Circulation"
            );
}
