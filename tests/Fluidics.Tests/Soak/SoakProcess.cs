using System.Diagnostics;
using Fluidics.Soak;

namespace Fluidics.Tests.Soak;

internal static class SoakProcess
{
    /// <summary>Runs the soak as a program, asserts that it passes, and gives its report.</summary>
    public static string Pass(params string[] arguments)
    {
        var start = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [typeof(SoakRun).Assembly.Location, .. arguments]
        )
        {
            RedirectStandardOutput = true,
        };
        using var process = Process.Start(start);
        var report = process.StandardOutput.ReadToEnd();
        process.WaitForExit();

        Assert.True(process.ExitCode == 0, report);
        return report;
    }
}
