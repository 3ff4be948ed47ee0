using Fluidics.Lines;
using Fluidics.Simulation;

namespace Fluidics.Tests;

/// <summary>
/// What a bad line does to every family alike. Each family's own tests have the cases that depend on its bytes.
/// </summary>
public class LineFaultTests
{
    private const int Always = int.MaxValue;

    private static void NoResends(ConnectionOptions options) => options.RetryCount = 0;

    private static void ReadsTheSame(string kind, Func<byte[], IEnumerable<Burst>> rewrite)
    {
        using var subject = new Subject(kind, NoResends);
        var truth = subject.Read();
        subject.Bench.Rewrite(rewrite, count: Always);
        Assert.Equal(truth, subject.Read());
        Assert.NotEqual(0, subject.Simulator.FaultCount);
    }

    [Theory]
    [MemberData(nameof(Subject.Serial), MemberType = typeof(Subject))]
    public void A_reply_may_come_a_byte_at_a_time(string kind) =>
        ReadsTheSame(kind, reply => reply.Select((value, i) => new Burst([value], Ms(i))));

    [Theory]
    [MemberData(nameof(Subject.Serial), MemberType = typeof(Subject))]
    public void A_reply_may_come_in_two_parts_50_ms_apart(string kind) =>
        ReadsTheSame(kind, reply => [new(reply[..(reply.Length / 2)]), new(reply[(reply.Length / 2)..], Ms(50))]);

    [Theory]
    [MemberData(nameof(Subject.Framed), MemberType = typeof(Subject))]
    public void Stray_bytes_and_a_boot_message_around_a_reply_change_nothing(string kind)
    {
        ReadsTheSame(kind, reply => [new([0x00, .. reply, 0xFF])]);
        ReadsTheSame(kind, reply => [new([0xFF, .. reply]), new([0x00], Ms(1))]);
        ReadsTheSame(kind, reply => [new([.. Ascii("Bootloader 1.2 ready\r\n"), .. reply])]);
    }

    [Theory]
    [MemberData(nameof(Subject.Framed), MemberType = typeof(Subject))]
    public void A_fragment_just_before_a_reply_does_not_spoil_it(string kind) =>
        ReadsTheSame(kind, reply => [new([.. reply[..3], .. reply])]);

    [Theory]
    [MemberData(nameof(Subject.Serial), MemberType = typeof(Subject))]
    public void A_cut_reply_spoils_nothing_after_it(string kind)
    {
        using var subject = new Subject(kind, NoResends);
        var truth = subject.Read();
        subject.Bench.Rewrite(reply => [new(reply[..(reply.Length / 2)])]);
        Fails(FluidError.BadReply, () => subject.Read());
        Assert.Equal(truth, subject.Read());
    }

    [Theory]
    [MemberData(nameof(Subject.Serial), MemberType = typeof(Subject))]
    public void A_late_reply_never_answers_a_later_request(string kind)
    {
        using var subject = new Subject(kind, options => (options.Timeout, options.RetryCount) = (Ms(200), 0));
        var truth = subject.Read();
        subject.Bench.ForgetSent();
        subject.Read();
        for (var exchange = subject.Bench.Sent.Length - 1; exchange >= 0; exchange--)
        {
            subject.Simulator.Inject(
                new FaultRule(SimulatorFault.LateReply)
                {
                    Skip = exchange,
                    Count = 1,
                    Delay = Ms(300),
                }
            );
            var (trace, shown) = (subject.Device.Link.Trace, "");
            var traced = trace.Total;
            var error = Record.Exception(() => shown = subject.Read());
            if (error is null && subject.Device.Type == DeviceType.ControlCenter)
            {
                // Its status names a module that has not answered, and goes on with the others.
                Assert.Contains("cannot be read", shown, StringComparison.Ordinal);
                Assert.Equal(truth, subject.Read());
                Assert.Contains(trace.Last(trace.Total - traced), entry => entry.Direction == TraceDirection.Discarded);
                continue;
            }

            Assert.Equal(FluidError.NoReply, Assert.IsType<FluidException>(error).Error);
            traced = trace.Total;
            Assert.Equal(truth, subject.Read());
            Assert.Equal(TraceDirection.Discarded, trace.Last(trace.Total - traced)[0].Direction);
        }
    }

    [Theory]
    [MemberData(nameof(Subject.Serial), MemberType = typeof(Subject))]
    public void An_echo_is_found_at_connect_and_removed(string kind)
    {
        using var subject = new Subject(kind);
        var truth = subject.Read();
        subject.Device.Dispose();
        subject.Bench.Inject(SimulatorFault.Echo);
        var device = subject.Bench.Connect<FluidDevice>(NoResends);
        Assert.Equal((EchoMode.On, truth), (device.Link.Bus.KnownEcho, device.GetSummary().Summary));
    }

    [Theory]
    [MemberData(nameof(Subject.Serial), MemberType = typeof(Subject))]
    public void An_echo_with_no_device_behind_it_is_no_reply(string kind)
    {
        using var subject = new Subject(kind);
        subject.Device.Dispose();
        subject.Simulator.Inject(new FaultRule(SimulatorFault.Echo, SimulatorFault.LostRequest));
        Fails(FluidError.NoReply, () => subject.Bench.Connect<FluidDevice>());
    }

    [Theory]
    [MemberData(nameof(Subject.Serial), MemberType = typeof(Subject))]
    public void Endless_junk_ends_at_the_deadline_with_the_bytes_and_a_hint(string kind)
    {
        using var subject = new Subject(kind, NoResends);
        subject.Bench.Rewrite(
            _ => Enumerable.Range(0, 3000).Select(i => new Burst([0xE7], Ms(100 * i))),
            count: Always
        );
        var start = subject.Bench.Now;
        var error = Fails(FluidError.BadReply, () => subject.Read());
        Assert.InRange(subject.Bench.Now - start, TimeSpan.Zero, 2 * DeviceLink.DefaultTimeout);
        Assert.Contains("E7", error.Message);
        Assert.Contains("baud rate", error.Message);

        // The junk goes on, and a change is not sent into it or is not reported as done.
        Assert.True(Assert.Throws<FluidException>(() => subject.Change()).IsLineFault);
        Assert.InRange(subject.Bench.Now - start, TimeSpan.Zero, TimeSpan.FromSeconds(30));
    }

    [Theory]
    [MemberData(nameof(Subject.Serial), MemberType = typeof(Subject))]
    public void A_flood_is_capped_and_the_line_works_after_it(string kind)
    {
        using var subject = new Subject(kind, NoResends);
        var truth = subject.Read();
        subject.Bench.Rewrite(reply => [new([reply[0], .. Enumerable.Repeat((byte)'x', 50_000)])]);
        Assert.InRange(Fails(FluidError.BadReply, () => subject.Read()).Received!.Count, 1, Reception.Capacity);
        Assert.Equal(truth, subject.Read());
    }

    [Theory]
    [MemberData(nameof(Subject.Serial), MemberType = typeof(Subject))]
    public void A_change_runs_once_whichever_of_its_frames_is_lost(string kind)
    {
        using var clean = new Subject(kind);
        clean.Change();
        foreach (
            var fault in new[]
            {
                SimulatorFault.LostRequest,
                SimulatorFault.LostReply,
                SimulatorFault.LateReply,
                SimulatorFault.DoubleReply,
            }
        )
        {
            for (var exchange = 0; exchange < Math.Min(12, clean.Bench.Sent.Length); exchange++)
            {
                using var subject = new Subject(kind);
                subject.Simulator.Inject(new FaultRule(fault) { Skip = exchange, Count = 1 });
                if (Record.Exception(() => subject.Change()) is { } error)
                {
                    // Terminal has no repeat bit, so a move that was never heard is reported, not resent.
                    Assert.Equal(("MVP Terminal", SimulatorFault.LostRequest), (kind, fault));
                    Assert.True(
                        error is FluidException { Error: FluidError.OutcomeUnknown or FluidError.VerifyFailed },
                        error.Message
                    );
                    continue;
                }

                Assert.Equal(clean.Read(), subject.Read());
            }
        }
    }

    [Theory]
    [MemberData(nameof(Subject.Serial), MemberType = typeof(Subject))]
    public void The_user_can_lengthen_the_silence_before_each_request(string kind)
    {
        using var subject = new Subject(kind, options => options.Silence = Ms(300));
        subject.Read();
        subject.Read();
        var frames = subject.Device.GetTrace().Where(entry => entry.Direction == TraceDirection.Sent).ToArray();
        var gaps = frames.Zip(frames.Skip(1)).Select(pair => pair.Second.Time - pair.First.Time).ToArray();
        Assert.NotEmpty(gaps);
        Assert.All(gaps, gap => Assert.True(gap >= Ms(300), $"Only {gap} of silence."));
    }

    [Theory]
    [MemberData(nameof(Subject.All), MemberType = typeof(Subject))]
    public void A_read_only_connection_reads_and_changes_nothing(string kind)
    {
        using var subject = new Subject(kind);
        var before = subject.Truth;
        var watcher = subject.Bench.Connect<FluidDevice>(options => options.ReadOnly = true);
        Assert.Equal(subject.Read(), watcher.GetSummary().Summary);
        subject.Bench.ForgetSent();
        Fails(FluidError.ReadOnly, () => watcher.Stop());
        Assert.Empty(subject.Bench.Sent);
        Assert.Equal(before, subject.Truth);
    }
}
