namespace Fluidics.Tests;

public class FineTimerTests
{
    private readonly List<string> _calls = [];

    [Fact]
    public void The_request_and_the_exemption_stand_until_the_last_run_has_ended()
    {
        var timer = new FineTimer(isOn => _calls.Add($"fine {isOn}"), isOn => _calls.Add($"exempt {isOn}"));
        var (first, second) = (timer.Hold(), timer.Hold());
        first.Dispose();
        first.Dispose();
        Assert.Equal(["exempt True", "fine True"], _calls);
        second.Dispose();
        Assert.Equal(["exempt True", "fine True", "exempt False", "fine False"], _calls);
    }

    [Fact]
    public void A_Windows_that_knows_no_exemption_still_gets_the_request()
    {
        new FineTimer(isOn => _calls.Add($"fine {isOn}"), _ => throw new EntryPointNotFoundException())
            .Hold()
            .Dispose();
        Assert.Equal(["fine True", "fine False"], _calls);
    }
}
