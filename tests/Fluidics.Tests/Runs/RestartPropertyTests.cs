using Fluidics.Fluidra;
using Fluidics.Hamilton;
using Fluidics.Runs;
using Fluidics.Simulation.Elveflow;
using Fluidics.Simulation.Fluidra;
using Fluidics.Simulation.Hamilton;
using Fluidics.Simulation.Xavitech;
using Fluidics.Xavitech;

namespace Fluidics.Tests.Runs;

/// <summary>
/// A device is power-cycled at each step of a short run in turn. The run must end as it would have, or end safe with an
/// error. Both are judged by the simulator's true state.
/// </summary>
public sealed class RestartPropertyTests
{
    private const int Seeds = 24;

    public enum Subject
    {
        ValveHub,
        RoutedHub,
        ControlCenter,
        MvpStandard,
        MvpTerminal,
        MvpCan,
        Ampv,
        Xavitech,
    }

    private enum Moment
    {
        /// <summary>As the wait for a row begins, or after the last row.</summary>
        AfterRow,

        /// <summary>When a row has been checked, and is about to be sent.</summary>
        BeforeSending,

        /// <summary>Between any two exchanges.</summary>
        AfterRequest,
    }

    public static TheoryData<Subject> Subjects { get; } = new(Enum.GetValues<Subject>());

    [Theory]
    [MemberData(nameof(Subjects))]
    public void A_run_never_reports_success_for_another_state(Subject subject)
    {
        var (errors, wrong) = (0, new List<string>());
        for (var seed = 1; seed <= Seeds; seed++)
        {
            var plain = Run(subject, seed, Moment.AfterRow, -1);
            Assert.True(plain.Error is null, $"Seed {seed} fails with no restart: {plain.Error?.Message}");
            foreach (var (moment, step) in Steps(plain, seed))
            {
                var run = Run(subject, seed, moment, step);
                errors += run.Error is null ? 0 : 1;
                if (Judge(run, plain, moment) is { } fault)
                {
                    wrong.Add($"Seed {seed}, {moment} {step}: {fault}. Rows: {run.Rows}");
                }
            }
        }

        Assert.True(wrong.Count == 0, $"{wrong.Count} wrong endings:\n{string.Join('\n', wrong.Take(12))}");
        Assert.True(errors > 0, "No restart was ever noticed.");
    }

    private static string? Judge(Ending run, Ending plain, Moment moment)
    {
        if (run.Error is not null)
        {
            return run.IsSafe ? null : $"'{run.Error.Message}' left {run.State}";
        }

        // A restart at the very end of a flow takes nothing from it, but one at its start does.
        return run.State != plain.State ? $"completed in {run.State}, not {plain.State}"
            : moment == Moment.AfterRow && run.Flows != plain.Flows ? $"completed after {run.Flows}, not {plain.Flows}"
            : null;
    }

    private static IEnumerable<(Moment, int)> Steps(Ending plain, int seed)
    {
        const int MostRequests = 25;
        var random = new Random(seed);
        var requests = Enumerable.Range(0, plain.Requests).OrderBy(_ => random.Next()).Take(MostRequests);
        return
        [
            .. Enumerable.Range(0, plain.RowCount + 1).Select(step => (Moment.AfterRow, step)),
            .. Enumerable.Range(0, plain.RowCount).Select(step => (Moment.BeforeSending, step)),
            .. requests.Select(step => (Moment.AfterRequest, step)),
        ];
    }

    private static Ending Run(Subject subject, int seed, Moment moment, int step)
    {
        var random = new Random(seed);
        using var setup = Setup.For(subject, random);
        var rows = Enumerable
            .Range(0, 4)
            .Select(row => $"+3s,unit,{(row == 0 ? setup.FirstRow : null) ?? setup.NextRow()}")
            .ToList();
        var sheet = ProtocolSheet.Parse("At,Device,Action,Value\n" + string.Join('\n', rows), "p.csv");
        var run = new ProtocolRun(RunPlan.For(sheet, [setup.Device]), new RunOptions());

        var (counts, flows, requests) = (new int[3], new List<string>(), 0);
        void Pass(Moment now)
        {
            if (counts[(int)now]++ == step && now == moment)
            {
                setup.Bench.Simulator.PowerCycle();
            }
        }

        setup.Bench.Simulator.Wire.Observer = (_, _) => Pass(Moment.AfterRequest);
        run.Happened += news =>
        {
            if (news is RunBegan or RowConfirmed)
            {
                requests = counts[(int)Moment.AfterRequest];
                Pass(Moment.AfterRow);
            }
            else if (news is RowSending)
            {
                flows.Add(setup.Flow());
                Pass(Moment.BeforeSending);
            }
        };

        var error = Record.Exception(() => run.Execute(default));
        Assert.True(error is null or FluidException, error?.ToString());

        // Whatever is still under way comes to rest.
        setup.Bench.Simulator.Advance(TimeSpan.FromSeconds(3));
        var (state, isSafe) = (setup.State(), setup.IsSafe());

        // Until its first row, a run has set nothing that could be lost.
        return new Ending(
            error,
            state,
            isSafe,
            string.Join('|', flows.Skip(1)),
            requests,
            rows.Count,
            string.Join(' ', rows)
        );
    }

    /// <param name="Flows">What was flowing as each row was sent.</param>
    /// <param name="Requests">How many requests it took to confirm the last row.</param>
    private sealed record Ending(
        Exception? Error,
        string State,
        bool IsSafe,
        string Flows,
        int Requests,
        int RowCount,
        string Rows
    );

    /// <summary>A connected simulator, rows that it can run, and its true state.</summary>
    private sealed record Setup(
        Bench Bench,
        FluidDevice Device,
        Func<string> NextRow,
        Func<string> Flow,
        Func<string> State,
        Func<bool> IsSafe
    ) : IDisposable
    {
        /// <summary>A row that takes the device in hand, where others would leave it as the run found it.</summary>
        public string? FirstRow { get; private init; }

        public static Setup For(Subject subject, Random random) =>
            subject switch
            {
                Subject.ValveHub => Hub(random, isRouted: false),
                Subject.RoutedHub => Hub(random, isRouted: true),
                Subject.ControlCenter => Center(random),
                Subject.MvpStandard => Selector(random, WireProtocol.Standard),
                Subject.MvpTerminal => Selector(random, WireProtocol.Terminal),
                Subject.MvpCan => Selector(random, WireProtocol.Can),
                Subject.Ampv => Pool(random),
                _ => Pump(random),
            };

        public void Dispose()
        {
            Device.Dispose();
            Bench.Dispose();
        }

        private static string Pick(Random random, params string[] choices) => choices[random.Next(choices.Length)];

        private static string ValveRow(Random random) =>
            $"{Pick(random, "On", "On", "Off", "Only")},{random.Next(1, 4)}";

        private static Setup Hub(Random random, bool isRouted)
        {
            var bench = new Bench(isRouted ? DeviceType.ControlCenter : DeviceType.ValveHub);
            var device = bench.Connect<FluidDevice>();
            if (isRouted)
            {
                device = FluidDevice.Connect(
                    new ConnectionOptions(DeviceType.ValveHub)
                    {
                        Via = device,
                        SerialNumber = "V00001",
                        Name = "unit",
                    }
                );
            }

            var unit = isRouted
                ? bench.Unit<SimulatedControlCenter>().GetModule("V00001").ValveHub!
                : bench.Unit<SimulatedValveHub>();
            string Open() => $"{unit.OpenValves}";
            return new(bench, device, () => ValveRow(random), Open, Open, () => unit.OpenValves.Count == 0);
        }

        private static Setup Center(Random random)
        {
            var bench = new Bench(DeviceType.ControlCenter);
            var unit = bench.Unit<SimulatedControlCenter>();
            double Millibar() => Math.Round(unit.GetModule("48V200").Millibar / 50) * 50;
            string Row() => random.Next(2) == 0 ? ValveRow(random) : $"Pressure,48V200 {100 * random.Next(3)}";
            string State() => $"{unit.OpenValves} at {Millibar()}";
            bool IsSafe() => unit.OpenValves.Count == 0 && Millibar() == 0;
            return new(bench, bench.Connect<FluidDevice>(), Row, State, State, IsSafe);
        }

        // An eight-way valve on a unit whose switches say three ports. Some units initialize themselves as they start.
        private static Setup Selector(Random random, WireProtocol protocol)
        {
            var bench = new Bench(DeviceType.Mvp, options => options.Protocol = protocol);
            var (unit, mvp) = (bench.Unit<SimulatedMvp>(), bench.Connect<Mvp>());
            unit.ValveType = MvpValveType.ThreeWayY;
            mvp.Initialize();
            mvp.Configure(MvpValveType.EightWay);
            mvp.SaveProgram(0, "Z");
            (unit.AutoStart, unit.HasNoDataAfterPowerUp) = (random.Next(3) == 0, random.Next(2) == 0);
            string Row()
            {
                var port = random.Next(2, 4);
                return Pick(
                    random,
                    $"Position,{port}",
                    $"Position,{port}",
                    "Initialize,",
                    $"Command,ZI{port}R",
                    $"Command,J{port}R",
                    $"Command,I1M200I{port}R",
                    "Command,M300R"
                );
            }

            string State() => $"{unit.Angle} degrees, initialized {unit.IsInitialized}, outputs {unit.Outputs}";
            return new(bench, mvp, Row, () => $"{unit.Angle}", State, () => !unit.IsBusy)
            {
                FirstRow = Pick(random, "Initialize,", "Position,3"),
            };
        }

        private static Setup Pool(Random random)
        {
            var bench = new Bench(DeviceType.Ampv);
            var unit = bench.Unit<SimulatedAmpv>();
            string Row() => "Mode," + Pick(random, "Closed", "Circulation", "Filtration", "Rinse", "Waste 20s");
            string Mode() => $"{unit.Mode}";
            return new(bench, bench.Connect<FluidDevice>(), Row, Mode, Mode, () => unit.Mode == AmpvMode.Filtration);
        }

        private static Setup Pump(Random random)
        {
            var bench = new Bench(DeviceType.Xavitech);
            var (unit, pump) = (bench.Unit<SimulatedXavitechPump>(), bench.Connect<XavitechPump>());
            if (random.Next(2) == 0)
            {
                pump.SetMaxCurrent(150);
            }

            unit.RunsAtPowerOn = random.Next(2) == 0;
            string Row() => Pick(random, "Start,", "Start,", "Stop,", $"StrokeDelay,{random.Next(2000, 9000)}");
            string State() => unit.IsPumping ? $"pumping at {unit.StrokeDelay} and {unit.MaxCurrent}" : "stopped";
            return new(bench, pump, Row, State, State, () => !unit.IsPumping)
            {
                FirstRow = Pick(random, "Start,", "Stop,"),
            };
        }
    }
}
