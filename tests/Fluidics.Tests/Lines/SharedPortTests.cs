using System.Diagnostics;
using Fluidics.Discovery;
using Fluidics.Lines;
using Fluidics.Simulation;

namespace Fluidics.Tests;

/// <summary>What other programs do to a Unix port.</summary>
[Collection(nameof(SerialPortTests))]
public sealed class SharedPortTests : IDisposable
{
    private readonly string _locks = Directory.CreateTempSubdirectory("fluidics-").FullName;

    public void Dispose() => Directory.Delete(_locks, recursive: true);

    [UnixFact]
    public void A_lock_file_holds_a_port_under_any_of_its_names_while_its_process_lives()
    {
        using var simulator = Serve(DeviceType.ValveHub);
        var real = Libc.RealPath(simulator.Port)!;
        string[] names = [Path.GetFileName(simulator.Port), Path.GetFileName(real), real[5..].Replace('/', '_')];
        void Open() => UnixPorts.Open(simulator.Port, new LineSettings(9600), [_locks]).Dispose();

        // It lives until its input ends.
        using var owner = Process.Start(new ProcessStartInfo("cat") { RedirectStandardInput = true })!;
        byte[][] forms =
        [
            Ascii($"{owner.Id, 10}\n"),
            Ascii($"{owner.Id:D5} minicom root\n"),
            BitConverter.GetBytes(owner.Id),
        ];
        foreach (var (name, content) in names.Zip(forms))
        {
            var file = Path.Combine(_locks, $"LCK..{name}");
            File.WriteAllBytes(file, content);
            Assert.Contains($"{file} names process {owner.Id}", Fails(FluidError.PortBusy, Open).Message);
            File.Delete(file);
        }

        var stale = Path.Combine(_locks, $"LCK..{names[1]}");
        File.WriteAllText(stale, "");
        Assert.Contains("delete the file", Fails(FluidError.PortBusy, Open).Message);

        File.WriteAllBytes(stale, forms[0]);
        owner.StandardInput.Close();
        owner.WaitForExit();
        Open();
    }

    [UnixFact]
    public void Settings_that_another_program_resets_are_put_back_before_the_next_frame()
    {
        foreach (var type in Enum.GetValues<DeviceType>())
        {
            using var simulator = Serve(type);
            using var device = FluidDevice.Connect(
                new ConnectionOptions(type)
                {
                    Port = simulator.Port,
                    Timeout = TimeSpan.FromSeconds(10),
                    RetryCount = 0,
                }
            );
            var (before, summary) = (Stty(simulator.Port, "-g"), device.GetSummary().Summary);
            Stty(simulator.Port, "sane 1200");
            Assert.NotEqual(before, Stty(simulator.Port, "-g"));

            Assert.Equal(summary, device.GetSummary().Summary);
            Assert.Equal(before, Stty(simulator.Port, "-g"));
            var check = new DeviceExam(device) { Rounds = 1 }
                .Run(default)
                .First(row => row.Check == "Port settings");
            Assert.EndsWith("Times: 1", check.Detail);
        }
    }

    private static FluidSimulator Serve(DeviceType type)
    {
        var options = new SimulatorOptions(type);
        Subject.OnPseudoTerminal(options);
        return FluidSimulator.Start(options);
    }

    private static string Stty(string port, string arguments)
    {
        var line = $"{(Libc.IsLinux ? "-F" : "-f")} {port} {arguments}";
        using var stty = Process.Start(new ProcessStartInfo("stty", line) { RedirectStandardOutput = true })!;
        var output = stty.StandardOutput.ReadToEnd();
        stty.WaitForExit();
        Assert.Equal(0, stty.ExitCode);
        return output;
    }
}
