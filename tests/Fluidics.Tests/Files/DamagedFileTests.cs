using System.Text;
using Fluidics.Elveflow;
using Fluidics.Files;
using Fluidics.Lines;
using Fluidics.Rigs;

namespace Fluidics.Tests.Files;

/// <summary>A damaged or wrong file costs little memory, and its text cannot act on a terminal.</summary>
public sealed class DamagedFileTests : IDisposable
{
    private const string TraceHeader = """{"format":"fluidics-trace","version":1}""";
    private const string TraceLine = """{"time":"2026-01-01T00:00:00Z","direction":"Note","text":"a\u001b[2J"}""";

    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Theory]
    [InlineData(2_000_000, 1, 1000, "longer than the limit")]
    [InlineData(1000, 30, 20_000, "not a rig file")]
    public void Long_keys_are_not_copied_for_each_entry_under_them(int length, int depth, int entries, string cause)
    {
        var text =
            "@{"
            + string.Concat(Enumerable.Repeat(new string('k', length) + "=@{", depth))
            + string.Concat(Enumerable.Range(0, entries).Select(index => $"a{index}=1;"))
            + new string('}', depth + 1);
        var error = Cheaply(() => Assert.Throws<FluidException>(() => RigFile.Parse(text, "rig.psd1")));
        Assert.Equal(FluidError.InvalidFile, error.Error);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void Reading_ends_at_a_thousand_problems()
    {
        File.WriteAllText(_path, "@{" + string.Concat(Enumerable.Repeat("a=b;", 1_000_000)) + "}");
        var error = Cheaply(() => Assert.Throws<FluidException>(() => SequencerFile.Read(_path)));
        Assert.Contains("at least 1000 problems", error.Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData('x')]
    public void A_huge_line_of_a_log_is_skipped(byte filler)
    {
        using (var file = File.Create(_path))
        {
            file.Write(Encoding.ASCII.GetBytes(TraceHeader + "\r\n"));
            file.Write(Enumerable.Repeat(filler, 40_000_000).ToArray());
            file.Write(Encoding.ASCII.GetBytes("\r\n" + TraceLine));
        }

        var skipped = new List<int>();
        Assert.Single(Cheaply(() => TraceFile.Read(_path, skipped.Add).ToList()));
        Assert.Equal([2], skipped);
    }

    [Fact]
    public void A_log_is_read_past_remarks_above_it_and_a_long_stretch_of_damage()
    {
        File.WriteAllLines(_path, ["# Monday", "", TraceHeader, .. Enumerable.Repeat("x", 5000), TraceLine, "x"]);
        var skipped = new List<int>();
        Assert.Single(TraceFile.Read(_path, skipped.Add));
        Assert.Equal([.. Enumerable.Range(4, 100), 5005], skipped);
    }

    [Fact]
    public void A_long_list_in_a_log_line_is_passed_over()
    {
        var line = $$"""{"list":[{{string.Concat(Enumerable.Repeat("1,", 500_000))}}1],"row":2}""";
        Assert.Equal("2", Cheaply(() => JsonLine.Parse(line))!["row"]);
    }

    [Fact]
    public void Text_that_is_all_Windows_1252_signs_is_decoded_in_one_pass()
    {
        var bytes = Enumerable.Repeat((byte)0x80, 4_000_000).ToArray();
        Assert.Equal(new string('€', bytes.Length), Cheaply(() => TextFile.Decode(bytes)));
    }

    [Fact]
    public void Escape_codes_in_a_log_are_spelled_out()
    {
        File.WriteAllLines(_path, [TraceHeader, TraceLine]);
        Assert.Equal(@"a\x1B[2J", Assert.Single(TraceFile.Read(_path, _ => { })).Text);
    }

    [Fact]
    public void Escape_codes_in_a_data_file_and_in_an_error_are_spelled_out()
    {
        var rig = RigFile.Parse("@{ Version = 1; Devices = @{ a = @{ Type = 'Mvp'; Port = 'sim://\e[2J' } } }", "r");
        Assert.Equal(@"sim://\x1B[2J", rig.Devices[0].Options.Port);
        var error = Assert.Throws<FluidException>(() => RigFile.Parse("@{ '\e[2J' = 1 }", "\e[2J.psd1"));
        Assert.DoesNotContain('\e', error.Message);
    }

    private static T Cheaply<T>(Func<T> read)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        var result = read();
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 60_000_000);
        return result;
    }
}
