namespace Fluidics.Fluidra;

public sealed partial class Ampv
{
    internal override IEnumerable<Inspection> Inspections() =>
        [new("Version", cancel => ReadIdentity(Wire(cancel)) switch
                {
                    { HardwareVersion: 4, SoftwareVersion: 5 } same => (
                        CheckResult.Pass,
                        $"Hardware 4, software 5, as in the manual. {Codes(same)}"
                    ),
                    var other => (
                        CheckResult.Info,
                        $"Hardware {other.HardwareVersion}, software {other.SoftwareVersion}; "
                            + $"the manual describes 4 and 5. {Codes(other)}"
                    ),
                }), new("Stored address and line", cancel => InspectPlace(ReadIdentity(Wire(cancel)))), new("Valve", cancel => GetStatus(cancel) is var status && status.HasError ? (CheckResult.Fail, status.ToString()) : (status.Alarms != AmpvAlarms.None || status.Mode is AmpvMode.Waste or > AmpvMode.InTransit ? CheckResult.Warning : CheckResult.Pass, $"{status}; inputs {status.Inputs}; {status.TemperatureCelsius} C")), new("Latched alarms", cancel => Wire(cancel).ReadLatchedAlarms() is > 0 and var latched ? (CheckResult.Warning, latched.ToString()) : (CheckResult.Pass, "None")), new("Requests", cancel => InspectRequests(Wire(cancel).ReadState())), new("Watchdog", cancel => Wire(cancel).ReadWatchdog() is var watchdog && watchdog is { Seconds: > 0, Action: not (AmpvWatchdogAction.Filtration or AmpvWatchdogAction.Reset) } ? (CheckResult.Warning, $"{watchdog}: the valve leaves Filtration when no script talks to it") : (CheckResult.Info, watchdog.ToString())), new("Wash times", cancel => InspectTimes(Wire(cancel).Read(AmpvMap.BackwashTime, 2))), new("Model", cancel => (CheckResult.Info, !GetCounters(cancel).ShowSixPorts ? "Four or six ports: no register tells, and it has never been to Closed or Circulation" : "Six ports: it has been to Closed or Circulation"))];

    private static string Codes(AmpvIdentity identity) =>
        "Registers 0x02-0x0C: "
        + string.Join(" ", Enumerable.Range(2, 11).Select(register => Numbers.Format(identity[register], "X4")));

    private static (CheckResult, string) InspectRequests(AmpvState state) =>
        state.IsManual
            ? (CheckResult.Warning, $"{state.Requests} in {state.Mode}. {AmpvDangers.Manual}")
            : (
                state.Requests == AmpvRequests.None ? CheckResult.Pass : CheckResult.Info,
                $"{state.Requests} in {state.Mode}"
            );

    private static (CheckResult, string) InspectTimes(ushort[] times)
    {
        static string Text(ushort seconds) => seconds == 0 ? "as set on the panel" : $"{seconds}s";
        var text = $"Backwash {Text(times[0])}, rinse {Text(times[1])}";
        return times.Max() > AmpvMap.LongestWash
            ? (CheckResult.Fail, $"{text}: over {AmpvMap.LongestWash}s can empty the pool")
            : (CheckResult.Info, text);
    }

    private (CheckResult, string) InspectPlace(AmpvIdentity identity)
    {
        var stored = new AmpvPlace(identity.Address, identity.Line);
        return identity.Address != Address
            ? (CheckResult.Warning, $"It answers as {Address} but has stored {stored}, which holds after a power cycle")
            : (
                identity.Line == Link.Bus.Port.Settings ? CheckResult.Pass : CheckResult.Info,
                $"Stored: {stored}; the port runs at {Link.Bus.Port.Settings}"
            );
    }
}
