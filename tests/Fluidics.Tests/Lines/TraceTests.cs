using Fluidics.Lines;
using Fluidics.Simulation;

namespace Fluidics.Tests;

public sealed class TraceTests : IDisposable
{
    private const string VersionOne = """
        {"format":"fluidics-trace","version":1}
        {"time":"2026-12-21T10:00:00.0000000+00:00","device":"hub","port":"COM4","direction":"Sent","bytes":"3C 56 41 4C 56 53 3F 0A","text":"<VALVS?"}
        {"time":"2026-12-21T10:00:00.5000000+00:00","device":"hub","port":"COM4","direction":"Note","bytes":"","text":"no reply"}
        """;

    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Theory]
    [MemberData(nameof(Subject.All), MemberType = typeof(Subject))]
    public void The_file_holds_what_the_trace_does_with_each_frame_decoded(string kind)
    {
        using var subject = new Subject(kind, options => options.TracePath = _path);
        subject.Change();
        var read = TraceFile.Read(_path, line => Assert.Fail($"Line {line} was skipped.")).ToArray();
        Assert.Equal(
            subject.Device.GetTrace().Select(entry => $"{entry.Time:O} {entry} {entry.Bytes}"),
            read.Select(entry => $"{entry.Time:O} {entry} {entry.Bytes}")
        );
        Assert.All(read.Where(entry => entry.Direction == TraceDirection.Sent), entry =>
            Assert.NotEqual(entry.Bytes.ToString(), entry.Text)
        );
    }

    [Fact]
    public void The_trace_keeps_only_the_newest_entries()
    {
        using var subject = new Subject("Valve Hub");
        for (var i = 0; i < DeviceTrace.Capacity; i++)
        {
            subject.Read();
        }

        subject.Bench.Inject(SimulatorFault.LostReply, "STOP_");
        subject.Read();
        Assert.Equal(DeviceTrace.Capacity, subject.Device.GetTrace().Count);
        Assert.Equal(
            ["<STOP_?", "no reply", "<STOP_?", ">STOP_?|00|00"],
            subject.Device.GetTrace(4).Select(entry => entry.Text)
        );
    }

    [Fact]
    public void A_version_1_file_opens_whole_and_a_cut_line_spoils_neither_reading_nor_appending()
    {
        File.WriteAllText(_path, VersionOne + "\n{\"time\":\"2026-12-21T10:0");
        new Subject("Valve Hub", options => options.TracePath = _path).Dispose();
        var skipped = new List<int>();
        var entries = TraceFile.Read(_path, skipped.Add).ToArray();
        Assert.Equal(
            ["hub Sent <VALVS?", "hub Note no reply", "unit Sent <_IDN_?"],
            entries.Take(3).Select(entry => entry.ToString())
        );
        Assert.Equal(Ascii("<VALVS?\n"), entries[0].Bytes);
        Assert.Equal([4], skipped);
    }

    [Fact]
    public void Saved_again_as_utf16_it_is_read_but_not_added_to()
    {
        File.WriteAllText(_path, VersionOne + "\n", System.Text.Encoding.Unicode);
        var saved = File.ReadAllBytes(_path);
        using var bench = new Bench(DeviceType.ValveHub);
        Assert.Contains(
            "not added to",
            Fails(FluidError.InvalidFile, () =>
                bench.Connect<FluidDevice>(options => options.TracePath = _path)
            ).Message
        );
        Assert.Equal(saved, File.ReadAllBytes(_path));
        Assert.Equal(2, TraceFile.Read(_path, line => Assert.Fail($"Line {line} was skipped.")).Count());
    }

    // Windows keeps a second writer out.
    [UnixFact]
    public void Lines_that_another_writer_added_are_not_overwritten()
    {
        using var subject = new Subject("Valve Hub", options => options.TracePath = _path);
        TraceFile.AwaitAll();
        File.AppendAllText(_path, VersionOne.Split('\n')[1] + "\n");
        subject.Read();
        var entries = TraceFile
            .Read(_path, line => Assert.Fail($"Line {line} was skipped."))
            .ToLookup(entry => entry.Device, entry => entry.Text);
        Assert.Equal(["<VALVS?"], entries["hub"]);
        Assert.Equal(subject.Device.GetTrace().Select(entry => entry.Text), entries["unit"]);
    }

    [UnixFact]
    public void A_file_that_is_emptied_while_in_use_begins_again_with_its_header()
    {
        using var subject = new Subject("Valve Hub", options => options.TracePath = _path);
        var before = subject.Device.GetTrace().Count;
        TraceFile.AwaitAll();
        File.WriteAllText(_path, "");
        subject.Read();
        Assert.Equal(
            subject.Device.GetTrace().Skip(before).Select(entry => entry.Text),
            TraceFile.Read(_path, line => Assert.Fail($"Line {line} was skipped.")).Select(entry => entry.Text)
        );
    }

    [UnixFact]
    public async Task A_file_that_can_no_longer_be_written_fails_no_exchange()
    {
        File.Delete(_path);
        using var making = System.Diagnostics.Process.Start("mkfifo", [_path]);
        await making.WaitForExitAsync();
        var reader = Task.Run(() => new FileStream(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        using var subject = new Subject("Valve Hub", options => options.TracePath = _path);
        await (await reader).DisposeAsync();

        subject.Change();
        TraceFile.AwaitAll();
        subject.Read();
        Assert.Single(subject.Device.GetTrace(), entry =>
            entry.Text.StartsWith("the trace file is no longer written", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("iso-8859-1")]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void Accents_that_another_program_saved_are_read(string name)
    {
        var encoding = System.Text.Encoding.GetEncoding(name);
        byte[] mark = name == "utf-16" ? encoding.GetPreamble() : [];
        File.WriteAllBytes(_path, [.. mark, .. encoding.GetBytes(VersionOne.Replace("hub", "Küvette µ"))]);
        Assert.Equal(
            ["Küvette µ", "Küvette µ"],
            TraceFile.Read(_path, line => Assert.Fail($"Line {line} was skipped.")).Select(entry => entry.Device)
        );
    }

    [Fact]
    public void Two_files_joined_into_one_are_read_whole()
    {
        File.WriteAllText(_path, VersionOne + "\r\n\uFEFF" + VersionOne + "\r\n\u001A");
        Assert.Equal(4, TraceFile.Read(_path, line => Assert.Fail($"Line {line} was skipped.")).Count());
    }

    [Theory]
    [InlineData("At,Device,Action,Value\n", "not a Fluidics trace")]
    [InlineData("{\"format\":\"fluidics-trace\",\"version\":2}\n", "Update the module")]
    public void Another_file_is_left_as_it_is(string text, string words)
    {
        File.WriteAllText(_path, text);
        using var bench = new Bench(DeviceType.ValveHub);
        Assert.Contains(
            words,
            Fails(FluidError.InvalidFile, () =>
                bench.Connect<FluidDevice>(options => options.TracePath = _path)
            ).Message
        );
        Assert.Equal(text, File.ReadAllText(_path));
        Assert.Empty(bench.Sent);
    }
}
