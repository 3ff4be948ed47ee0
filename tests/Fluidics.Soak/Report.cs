using Fluidics.Simulation;

namespace Fluidics.Soak;

internal static class Report
{
    public static void Write(SoakRun soak, TextWriter output)
    {
        var stations = soak.Stations;
        foreach (var station in stations)
        {
            foreach (var ((verdict, operation), (count, story)) in station.Tally.Findings)
            {
                output.WriteLine(
                    $"{Environment.NewLine}{station.Line.Name}, {operation}: {count} {verdict}. First at {story}"
                );
            }
        }

        output.WriteLine($"{Environment.NewLine}Seed {soak.Options.Seed}");
        output.WriteLine(
            $"{"",-18}{"Operations",11}{"Exchanges",11}{"Faulted",8}{"Right",9}{"Errors",8}{"Unseen",7}{"Failed",7}"
        );
        foreach (var station in stations)
        {
            output.WriteLine(Row(station.Line.Name, [station]));
        }

        output.WriteLine(Row("All", stations));
        output.WriteLine(
            $"{Environment.NewLine}Faults: "
                + $"{List(Enum.GetValues<SimulatorFault>(), fault => stations.Sum(station => station.Line.Strikes[(int)fault]))}"
        );
        output.WriteLine(
            $"Verdicts: {List(Enum.GetValues<Verdict>(), verdict => stations.Sum(station => station.Tally[verdict]))}"
        );
        output.WriteLine($"Simulated time: {stations.Sum(station => station.Line.Now.TotalDays):0.0} days");
        output.WriteLine($"Heap in KiB after each tenth: {string.Join(" ", soak.Heap.Select(bytes => bytes / 1024))}");
        output.WriteLine(
            $"Growth over the second half: {soak.Growth / 1024} KiB, of {SoakRun.MostGrowth / 1024} allowed"
        );
        soak.Excesses.ToList().ForEach(output.WriteLine);
        output.WriteLine(soak.HasPassed ? "The soak passed." : "The soak FAILED.");
    }

    private static string List<T>(T[] kinds, Func<T, long> count) =>
        string.Join(", ", kinds.Select(kind => $"{kind} {count(kind):N0}"));

    private static string Row(string name, IReadOnlyList<Station> stations)
    {
        long Count(params Verdict[] verdicts) =>
            stations.Sum(station => verdicts.Sum(verdict => station.Tally[verdict]));
        var exchanges = stations.Sum(station => station.Line.Simulator.RequestCount);
        var faulted = 100.0 * stations.Sum(station => station.Line.Simulator.FaultCount) / exchanges;
        var unseen = Count(Verdict.UnseenFlip, Verdict.UnseenPowerCut, Verdict.UnseenLostReset, Verdict.UnseenLateCut);
        return $"{name,-18}{stations.Sum(station => station.Tally.Operations),11:N0}{exchanges,11:N0}{faulted,7:0.0}%"
            + $"{Count(Verdict.Right),9:N0}{Count(Verdict.ClearError),8:N0}{unseen,7:N0}{stations.Sum(station => station.Tally.Failures),7:N0}";
    }
}
