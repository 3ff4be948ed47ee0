using Fluidics.Lines;
using Fluidics.Rigs;
using Fluidics.Runs;

namespace Fluidics.Tests;

/// <summary>One file under two paths: in another letter case on Windows, and through a link elsewhere.</summary>
public sealed class FilePathTests : IDisposable
{
    private readonly string _root = Directory.CreateTempSubdirectory().FullName;
    private readonly string _folder;
    private readonly string _alias;

    public FilePathTests()
    {
        _folder = Directory.CreateDirectory(Path.Combine(_root, "bench")).FullName;
        _alias = OperatingSystem.IsWindows()
            ? _folder.ToUpperInvariant()
            : Directory.CreateSymbolicLink(Path.Combine(_root, "link"), _folder).FullName;
    }

    public void Dispose() => Directory.Delete(_root, recursive: true);

    [Fact]
    public void Two_letter_cases_are_one_file_just_where_the_disk_says_so()
    {
        var (lower, upper) = (Path.Combine(_folder, "log"), Path.Combine(_folder, "LOG"));
        File.WriteAllText(lower, "");
        File.WriteAllText(upper, "");
        Assert.Equal(Directory.GetFiles(_folder).Length == 1, FilePaths.AreSame(lower, upper));
        Assert.True(FilePaths.AreSame(lower, Path.Combine(_alias, "log")));
        Assert.False(FilePaths.AreSame(lower, Path.Combine(_folder, "missing")));
        Assert.False(FilePaths.AreSame(Path.Combine(_folder, "gone"), Path.Combine(_folder, "missing")));
    }

    [Fact]
    public void Devices_share_a_trace_whatever_they_call_it()
    {
        using var first = TraceFile.Open(Path.Combine(_folder, "trace"));
        using var second = TraceFile.Open(Path.Combine(_alias, "trace"));
        using var other = TraceFile.Open(Path.Combine(_alias, "other"));
        Assert.Same(first, second);
        Assert.NotSame(first, other);
    }

    [Fact]
    public void A_rig_that_was_read_under_two_paths_has_its_routes_once()
    {
        SaveRig("Routes = @{ A = 'hub On 1' }");
        using var bench = new Bench(DeviceType.ValveHub);
        var (first, second) = (bench.Connect<FluidDevice>(), bench.Connect<FluidDevice>());
        first.Adopt(RigFile.Load(Path.Combine(_folder, "rig.psd1")).Devices[0]);
        second.Adopt(RigFile.Load(Path.Combine(_alias, "rig.psd1")).Devices[0]);
        Assert.Same(second.RigEntry()!.Plumbing, Assert.Single(RigAdoption.PlumbingOf([first, second])));
    }

    [Fact]
    public void A_signal_cannot_be_its_rig_under_another_path()
    {
        var path = SaveRig($"Signals = @{{ s = @{{ Path = '{Path.Combine(_alias, "rig.psd1")}' }} }}");
        Assert.Contains("the rig file itself", Fails(FluidError.InvalidFile, () => RigFile.Load(path)).Message);
    }

    [Fact]
    public void A_journal_takes_one_run_at_a_time_whatever_it_is_called()
    {
        using (JournalFile.OpenWrite(Path.Combine(_folder, "journal")))
        {
            Assert.Contains(
                "Another run is writing it",
                Fails(FluidError.InvalidFile, () => JournalFile.OpenWrite(Path.Combine(_alias, "journal"))).Message
            );
        }

        JournalFile.OpenWrite(Path.Combine(_alias, "journal")).Dispose();
    }

    private string SaveRig(string plumbing)
    {
        var path = Path.Combine(_folder, "rig.psd1");
        const string Devices = "Devices = @{ hub = @{ Type = 'ValveHub'; Port = 'COM1' } }";
        File.WriteAllText(path, $"@{{ Version = 1; {Devices}; {plumbing} }}");
        return path;
    }
}
