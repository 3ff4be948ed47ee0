using Fluidics.Lines;
using Fluidics.Timing;

namespace Fluidics.Tests;

/// <summary>Transfers on a Windows port, against a driver that behaves as real ones are reported to.</summary>
public class ComLineTests
{
    private readonly byte[] _buffer = new byte[4];

    private static ILine Open(FakeComDriver driver)
    {
        var line = WindowsPorts.Open("COM3", new(9600), () => ["COM3"], VirtualClock.Skipping(), _ => driver, default);
        driver.Calls.Clear();
        return line;
    }

    private static List<string> Close(ILine line, FakeComDriver driver)
    {
        line.Dispose();
        Until(() => driver.IsClosed);
        return driver.Calls;
    }

    [Fact]
    public void A_look_starts_no_read_that_would_wait()
    {
        var driver = new FakeComDriver();
        using var line = Open(driver);
        Assert.Equal(0, line.Read(_buffer, 0, 4, TimeSpan.Zero));
        driver.Waiting.Enqueue(0x1A);
        Assert.Equal((1, 0x1A), (line.Read(_buffer, 0, 4, TimeSpan.Zero), _buffer[0]));
        Assert.Equal(["Read 1"], driver.Calls);
    }

    [Fact]
    public void A_read_waits_for_one_byte_and_takes_as_much_of_the_rest_as_fits()
    {
        var driver = new FakeComDriver { Arriving = Hex("01 02 03 04 05") };
        using var line = Open(driver);
        Assert.Equal((3, 40), (line.Read(_buffer, 1, 3, Ms(39.2)), driver.ReadTimeoutMs));
        Assert.Equal(Hex("00 01 02 03"), _buffer);
        Assert.Equal(2, line.Read(_buffer, 0, 4, Ms(40)));
        Assert.Equal(Hex("04 05"), _buffer[..2]);
        Assert.Equal((0, 1), (line.Read(_buffer, 0, 4, Ms(0.1)), driver.ReadTimeoutMs));
        Assert.Equal(["Read 1", "Read 2", "Read 2", "Read 1"], driver.Calls);
    }

    [Theory]
    [InlineData(121)]
    [InlineData(258)]
    [InlineData(1121)]
    [InlineData(1460)]
    public void A_timeout_that_comes_as_an_error_is_no_unplug_and_loses_no_byte(int error)
    {
        var driver = new FakeComDriver { Outcome = (0, error) };
        using var line = Open(driver);
        Assert.Equal(0, line.Read(_buffer, 0, 4, Ms(10)));
        (driver.Arriving, driver.Outcome) = ([7], (1, error));
        Assert.Equal((1, 7), (line.Read(_buffer, 0, 4, Ms(10)), _buffer[0]));
    }

    [Theory]
    [InlineData(5)]
    [InlineData(22)]
    [InlineData(31)]
    [InlineData(433)]
    [InlineData(995)]
    [InlineData(1167)]
    [InlineData(1617)]
    public void Each_way_that_a_driver_reports_an_unplug_loses_the_line(int error)
    {
        Action<ILine>[] uses = [line => line.Read(_buffer, 0, 4, Ms(10)), line => line.Write([1])];
        Action<FakeComDriver>[] unplugs = [driver => driver.Outcome = (0, error), driver => driver.CallError = error];
        foreach (var (use, unplug) in uses.SelectMany(use => unplugs.Select(unplug => (use, unplug))))
        {
            var driver = new FakeComDriver();
            var line = Open(driver);
            unplug(driver);
            Assert.Throws<IOException>(() => use(line));
            Assert.Equal("Close", Close(line, driver)[^1]);
        }
    }

    [Fact]
    public void A_bad_byte_does_not_wedge_a_port_that_was_left_aborting_on_errors()
    {
        var driver = new FakeComDriver();
        using var line = Open(driver);
        driver.ReceiveBadByte();
        line.Write([1, 2]);
        Assert.Equal([1, 2], driver.Sent);
    }

    [Fact]
    public void A_bad_byte_that_aborts_a_read_all_the_same_is_no_unplug()
    {
        var driver = new FakeComDriver { AbortsNextRead = true, Arriving = [7] };
        using var line = Open(driver);
        Assert.Equal(0, line.Read(_buffer, 0, 4, Ms(10)));
        Assert.Equal((1, 7), (line.Read(_buffer, 0, 4, Ms(10)), _buffer[0]));
    }

    [Fact]
    public void A_read_that_outlasts_its_timeout_is_cancelled_and_the_line_goes_on()
    {
        var driver = new FakeComDriver { IgnoresTimeouts = true };
        using var line = Open(driver);
        Assert.Equal(0, line.Read(_buffer, 0, 4, Ms(10)));
        driver.Arriving = [7];
        Assert.Equal(1, line.Read(_buffer, 0, 4, Ms(10)));
        Assert.Equal(["Read 1", "Cancel", "Read 1"], driver.Calls);
    }

    [Theory]
    [InlineData(false, "takes no more bytes")]
    [InlineData(true, "does not answer")]
    public void A_write_that_never_ends_loses_the_line_and_is_dropped(bool ignoresCancel, string words)
    {
        var driver = new FakeComDriver { IgnoresTimeouts = true, IgnoresCancel = ignoresCancel };
        var line = Open(driver);
        Assert.Contains(words, Assert.Throws<IOException>(() => line.Write([1])).Message);
        Assert.Throws<IOException>(() => line.Write([1]));
        Assert.Throws<IOException>(() => line.Read(_buffer, 0, 4, Ms(10)));
        Assert.Equal(["Write", "Cancel", "Purge", "DropDtr", "Close"], Close(line, driver));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(121)]
    public void A_write_that_times_out_half_way_is_neither_finished_nor_repeated(int error)
    {
        var driver = new FakeComDriver { Outcome = (1, error) };
        using var line = Open(driver);
        Assert.Throws<IOException>(() => line.Write([1, 2]));
        Assert.Equal([1], driver.Sent);
    }

    [Fact]
    public void The_last_frame_goes_out_before_the_port_closes_once()
    {
        var driver = new FakeComDriver();
        using var line = Open(driver);
        line.Write([1]);
        Close(line, driver);
        Assert.Equal(["Write", "Drain", "DropDtr", "Close"], Close(line, driver));
        Assert.Throws<IOException>(() => line.Write([1]));
    }

    [Fact]
    public void Closing_goes_on_past_a_part_that_throws_and_returns_from_one_that_blocks()
    {
        var (release, reached) = (new TaskCompletionSource(), new TaskCompletionSource());
        PortCloser.Close(
            new Undo(() => throw new UnauthorizedAccessException()),
            new Undo(() =>
            {
                reached.SetResult();
                release.Task.Wait();
            })
        );
        Until(() => reached.Task.IsCompleted);
        release.SetResult();
    }
}
