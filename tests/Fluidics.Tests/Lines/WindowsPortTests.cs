using Fluidics.Lines;
using Fluidics.Timing;

namespace Fluidics.Tests;

/// <summary>The Windows line, against a stream that behaves as Windows serial drivers are reported to.</summary>
public class WindowsPortTests
{
    private static readonly LineSettings Settings = new(9600);

    private static StreamLine Line(WindowsStream stream) => new(stream, () => stream.Waiting.Count, stream);

    [Fact]
    public void Reads_are_synchronous_under_the_drivers_own_timeout()
    {
        using var stream = new WindowsStream();
        using var line = Line(stream);
        var buffer = new byte[4];
        Assert.Equal((0, 0), (line.Read(buffer, 0, 4, TimeSpan.Zero), stream.Reads));
        Assert.Equal((0, 40), (line.Read(buffer, 0, 4, Ms(40)), stream.ReadTimeout));
        stream.Waiting.Enqueue(0x1A);
        Assert.Equal((1, 0x1A), (line.Read(buffer, 0, 4, TimeSpan.Zero), buffer[0]));
    }

    [Fact]
    public void A_timeout_that_comes_as_an_IOException_is_no_unplug()
    {
        using var stream = new WindowsStream
        {
            Failure = new IOException("The timeout period expired.", unchecked((int)0x800705B4)),
        };
        using var line = Line(stream);
        Assert.Equal(0, line.Read(new byte[1], 0, 1, Ms(10)));
    }

    [Theory]
    [InlineData(typeof(UnauthorizedAccessException))]
    [InlineData(typeof(InvalidOperationException))]
    [InlineData(typeof(OperationCanceledException))]
    [InlineData(typeof(IOException))]
    public void Each_way_that_a_driver_reports_an_unplug_loses_the_line(Type failure)
    {
        using var stream = new WindowsStream { Failure = (Exception)Activator.CreateInstance(failure)! };
        using var line = Line(stream);
        Assert.Throws<IOException>(() => line.Read(new byte[1], 0, 1, Ms(10)));
        Assert.Throws<IOException>(() => line.Write([1]));
    }

    [Fact]
    public void Closing_goes_on_past_a_part_that_throws_and_returns_from_one_that_blocks()
    {
        var (release, reached) = (new TaskCompletionSource(), new TaskCompletionSource());
        PortHolder.Close(
            Ms(10),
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

    [Fact]
    public void A_port_that_refuses_for_a_moment_opens_and_one_that_keeps_refusing_is_busy()
    {
        using var stream = new WindowsStream();
        ILine Open(int refusals) =>
            WindowsPorts.Open(
                "COM3",
                Settings,
                () => ["COM3"],
                VirtualClock.Skipping(),
                () => refusals-- > 0 ? throw new UnauthorizedAccessException() : Line(stream),
                default
            );
        Assert.IsType<StreamLine>(Open(3));
        Fails(FluidError.PortBusy, () => Open(100));
    }

    [Fact]
    public void A_missing_port_is_not_called_access_denied() =>
        Assert.Contains(
            "This machine has COM1, COM10",
            Fails(FluidError.PortNotFound, () =>
                WindowsPorts.Open(
                    "COM3",
                    Settings,
                    () => ["COM10", "COM1"],
                    VirtualClock.Skipping(),
                    () => throw new UnauthorizedAccessException(),
                    default
                )
            ).Message
        );

    [Fact]
    public void Names_of_one_port_are_one_name() =>
        Assert.Equal(
            ["COM3", "COM12"],
            WindowsPorts.Clean(["COM12\0\u4e2d", "com3", "COM3", @"\\.\COM12", "COM3:", "\0"])
        );

    private sealed class WindowsStream : MemoryStream
    {
        public Queue<byte> Waiting { get; } = new();

        public Exception? Failure { get; init; }

        public int Reads { get; private set; }

        public override int ReadTimeout { get; set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            Reads++;
            buffer[offset] = Waiting.TryDequeue(out var value) ? value : throw Failure ?? new TimeoutException();
            return 1;
        }

        public override Task<int> ReadAsync(
            byte[] buffer,
            int offset,
            int count,
            CancellationToken cancellationToken
        ) => throw new NotSupportedException("On Windows this would ignore its token and never return.");

        public override void Write(byte[] buffer, int offset, int count) => throw Failure ?? new TimeoutException();
    }
}
