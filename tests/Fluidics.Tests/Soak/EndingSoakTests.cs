using Fluidics.Soak.Endings;

namespace Fluidics.Tests.Soak;

public class EndingSoakTests
{
    /// <summary>In a process of its own, where no other test takes the notices.</summary>
    [Fact]
    public void A_short_soak_of_endings_passes()
    {
        var report = SoakProcess.Pass("endings", "500");

        Assert.Contains("500 endings, 0 failed", report, StringComparison.Ordinal);
        Assert.All(Enum.GetNames<DeviceType>(), family => Assert.Matches($@"(?m)^{family} +[1-9]", report));
        string[] acts = ["cancellation", "disconnect", "run cut short", "stalled or failed journal", "stop", "unplug"];
        Assert.All(acts, act => Assert.Matches($" {act} [1-9]", report));
    }

    [Fact]
    public void It_fails_a_stop_that_is_confirmed_and_sends_nothing() =>
        Finds(Breach.FalseConfirmation, (_, _, _) => { });

    [Fact]
    public void It_fails_a_stop_that_leaves_a_device_as_it_is_in_silence() =>
        Finds(Breach.LeftUnsafe, (_, _, _) => throw new OperationCanceledException());

    [Fact]
    public void It_fails_a_halt_that_cancels_no_work() =>
        Finds(Breach.MovedAfterStop, (device, _, cancel) => device.Link.Shared.RunUrgently(device.Halt, cancel));

    [Fact]
    public void It_fails_a_stop_that_gives_up_on_a_device_within_reach() =>
        Finds(Breach.FalseAlarm, (device, _, _) => throw device.Link.Fail(FluidError.NoReply, "No reply."));

    [Fact]
    public void It_fails_an_exception_that_is_not_ours() =>
        Finds(Breach.ForeignError, (_, _, _) => throw new InvalidOperationException());

    [Fact]
    public void It_fails_a_stop_that_does_not_return()
    {
        var released = new TaskCompletionSource();
        try
        {
            Finds(Breach.Hang, (_, _, _) => released.Task.Wait(CancellationToken.None), TimeSpan.FromSeconds(1));
        }
        finally
        {
            released.SetResult();
        }
    }

    /// <summary>The system decides the order within an ending, so it plays on until the breach shows.</summary>
    private static void Finds(
        Breach expected,
        Action<FluidDevice, WaitOptions, CancellationToken> stop,
        TimeSpan? patience = null
    )
    {
        var options = new EndingOptions(2000, Seed: 1) { SpoilStop = stop };
        options = options with { Patience = patience ?? options.Patience };
        Assert.Contains(Enumerable.Range(1, options.Endings), number =>
        {
            var ending = new Ending(number, options);
            ending.Play(collectNotices: () => { });
            return ending.Judge.Breaches.ContainsKey(expected);
        });
    }
}
