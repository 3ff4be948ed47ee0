using System.Text;

namespace Fluidics.Tests;

/// <summary>Literal bytes and short assertions, imported into every test.</summary>
internal static class Shorthand
{
    public static byte[] Hex(string text) => Convert.FromHexString(text.Replace(" ", "", StringComparison.Ordinal));

    public static byte[] Ascii(string text) => Encoding.Latin1.GetBytes(text);

    public static TimeSpan Ms(double milliseconds) => TimeSpan.FromMilliseconds(milliseconds);

    public static FluidException Fails(FluidError expected, Action work)
    {
        var error = Assert.Throws<FluidException>(work);
        Assert.True(error.Error == expected, $"Expected {expected}, but got {error.Error}: {error.Message}");
        return error;
    }

    /// <summary>
    /// Waits for something that another thread brings about. The bound only ends a test that has failed.
    /// </summary>
    public static void Until(Func<bool> condition) =>
        Assert.True(SpinWait.SpinUntil(condition, TimeSpan.FromSeconds(60)), "The condition never came true.");

    /// <summary>Runs work on a thread of its own.</summary>
    public static Task Background(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Reads a step as a rig file writes it, such as "On 1".</summary>
    public static Change Step(this FluidDevice device, string text) =>
        device.Link.Family.ParseAction(
            text.Split(' ', 2)[0],
            text.Split(' ', 2).ElementAtOrDefault(1) ?? "",
            device.Labels
        );

    public static void Do(this FluidDevice device, string step) =>
        device.Step(step).Run(device, CancellationToken.None);
}
