using Fluidics.Lines;
using Fluidics.Simulation;

namespace Fluidics.Tests;

public class StopTests
{
    [Theory]
    [MemberData(nameof(Subject.All), MemberType = typeof(Subject))]
    public async Task A_stop_cancels_queued_changes_so_that_nothing_is_sent_behind_it(string kind)
    {
        using var stopped = new Subject(kind);
        stopped.Device.Stop();

        using var subject = new Subject(kind);
        var unit = subject.Device.Link.Shared;
        Task[] queued;
        Task stop;
        using (unit.ChangeLock.Enter(isUrgent: false, default))
        {
            queued = [.. Enumerable.Range(0, 3).Select(_ => Background(() => subject.Change()))];
            Until(() => unit.ChangeLock.Waiting == 3);
            stop = Background(() => subject.Device.Stop());
            Until(() => queued.All(change => change.IsCompleted));
        }

        await stop;
        foreach (var change in queued)
        {
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => change);
        }

        Assert.Equal(stopped.Truth, subject.Truth);
    }

    [Theory]
    [MemberData(nameof(Subject.Serial), MemberType = typeof(Subject))]
    public void A_stop_ends_the_resends_of_a_change(string kind)
    {
        using var subject = new Subject(kind, options => options.RetryCount = 20);
        subject.Simulator.Inject(new FaultRule(SimulatorFault.LostRequest));
        var requests = 0;
        subject.Simulator.Wire.Observer = (_, _) =>
        {
            if (++requests == 1)
            {
                subject.Device.Link.Shared.CancelWork();
            }
        };
        Assert.ThrowsAny<OperationCanceledException>(() => subject.Change());
        Assert.Equal(1, requests);
    }

    [Fact]
    public async Task On_a_busy_bus_the_stop_is_the_next_frame()
    {
        using var bench = new Bench(DeviceType.Mvp, options => options.Addresses = [0, 1, 2, 3, 4]);
        var units = Enumerable
            .Range(0, 5)
            .Select(address => bench.Connect<FluidDevice>(options => options.Address = address))
            .ToArray();
        var gate = units[0].Link.Bus.Lock;
        List<Task> work;
        using (gate.Enter(isUrgent: false, default))
        {
            work = [.. units.Skip(1).Select(unit => Background(() => unit.GetSummary()))];
            Until(() => gate.Waiting == 4);
            work.Add(Background(() => units[0].Stop()));
            Until(() => gate.Waiting == 5);
        }

        await Task.WhenAll(work);
        Assert.Matches("^\u00021.T", bench.SentText[0]);
    }

    [Theory]
    [MemberData(nameof(Subject.Serial), MemberType = typeof(Subject))]
    public void The_reply_to_a_cancelled_query_is_dropped_and_the_connection_goes_on(string kind)
    {
        using var subject = new Subject(kind, options => options.RetryCount = 0);
        var truth = subject.Read();
        using var ctrlC = new CancellationTokenSource();
        subject.Bench.Inject(SimulatorFault.LateReply, delay: Ms(300));
        subject.Simulator.Wire.Observer = (_, _) => ctrlC.Cancel();
        var start = subject.Bench.Now;
        Assert.ThrowsAny<OperationCanceledException>(() => subject.Read(ctrlC.Token));
        Assert.InRange(subject.Bench.Now - start, TimeSpan.Zero, Ms(200));

        Assert.Equal(truth, subject.Read());
        Assert.Contains(subject.Device.GetTrace(), entry => entry.Direction == TraceDirection.Discarded);
    }
}
