using System.Text.Json;
using Fluidics.Benchmarks;

// The far end of the benchmark's ports. It reads one order a line, as JSON, and answers each with one line.
List<Responder> responders = [];
while (Console.ReadLine() is { } line)
{
    var order = JsonSerializer.Deserialize<Order>(line)!;
    if (order.Start is { } setup)
    {
        responders.ForEach(responder => responder.Dispose());
        responders = [.. Enumerable.Range(0, setup.Ports).Select(_ => new Responder(setup))];
    }

    var time = Responder.Now;
    if (order.Terminate is { } process)
    {
        Signals.Terminate(process);
    }

    var logs = responders.ConvertAll(responder => responder.TakeLog());
    Console.WriteLine(
        JsonSerializer.Serialize(
            new
            {
                Time = time,
                Ports = responders.Select(responder => responder.Port),
                Count = logs.Sum(log => log.Count),
                Exchanges = logs.SelectMany(log => log.Exchanges),
            }
        )
    );
}

/// <summary>With no setup, it only asks for the exchanges since the last order.</summary>
/// <param name="Terminate">A process to send SIGTERM to, at the time that the answer gives.</param>
internal sealed record Order(Setup? Start, int? Terminate);
