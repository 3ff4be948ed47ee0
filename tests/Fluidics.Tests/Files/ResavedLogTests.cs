using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fluidics.Files;

namespace Fluidics.Tests.Files;

/// <summary>A journal or a trace that a JSON tool has put in a list or has indented.</summary>
public sealed class ResavedLogTests : IDisposable
{
    private static readonly JsonLinesFormat Format = new("trace", 1);
    private static readonly string[] Texts = ["plain", "a } b { \"c\" ] \\", "dilué"];
    private static readonly JsonSerializerOptions Indented = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly string _path = Path.GetTempFileName();

    public static TheoryData<string> Forms =>
        [
            new JsonArray(Entries()).ToJsonString(),
            new JsonArray(Entries()).ToJsonString(Indented),
            string.Join("\r\n", Entries().Select(entry => entry.ToJsonString(Indented))),
            string.Concat(Entries().Select(entry => entry.ToJsonString())),
            $"// Monday\n```json\n{new JsonArray(Entries()).ToJsonString(Indented)}\n```\n",
        ];

    public void Dispose() => File.Delete(_path);

    [Theory]
    [MemberData(nameof(Forms))]
    public void It_is_read_whole_and_never_added_to(string text)
    {
        foreach (var encoding in new[] { new UTF8Encoding(false), Encoding.Unicode, Encoding.Latin1 })
        {
            File.WriteAllText(_path, text, encoding);
            Assert.Equal(Texts, Format.Read(_path).Select(entry => entry.Fields?["text"]));

            var before = File.ReadAllBytes(_path);
            var error = Assert.Throws<FluidException>(() => new JsonLinesWriter(_path, Format, isExclusive: false));
            Assert.Contains("not added to", error.Message);
            Assert.Equal(before, File.ReadAllBytes(_path));
        }
    }

    [Theory]
    [InlineData("{\"text\":\"cu\n{\"text\":\"b\"}]", "3:|4:b")]
    [InlineData("{\"text\":\"a\",\n{\"text\":\"b\"}]", "3:|4:b")]
    [InlineData("something that is not JSON at all\r\n{\"text\":\"b\"}]", "3:|4:b")]
    [InlineData("{\"text\":\"a\"},\n{\"te", "3:a|4:")]
    [InlineData("{\"text\":\"a\"},\n", "3:a|4:")]
    public void Damage_is_told_with_its_line_and_costs_no_other_entry(string rest, string expected)
    {
        File.WriteAllText(_path, $"[\n{Format.Header},\n{rest}");
        var entries = Format.Read(_path).Select(entry => $"{entry.Number}:{entry.Fields?["text"]}");
        Assert.Equal(expected, string.Join("|", entries));
    }

    [Fact]
    public void Two_entries_on_one_line_are_both_read()
    {
        File.WriteAllLines(_path, [Format.Header, """{"text":"a}"}{"text":"b"}""", """{"text":"c"}"""]);
        var entries = Format.Read(_path).Select(entry => $"{entry.Number}:{entry.Fields?["text"]}");
        Assert.Equal(["2:a}", "2:b", "3:c"], entries);
    }

    [Theory]
    [InlineData("", '\0')]
    [InlineData("{", '\0')]
    [InlineData("{\"text\":\"", 'x')]
    [InlineData("{\"text\":", '[')]
    public void A_huge_stretch_is_skipped_in_little_memory(string start, char filler)
    {
        File.WriteAllText(_path, $"[{Format.Header},{start}{new string(filler, 40_000_000)}\n{{\"text\":\"b\"}}]");
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal([null, "b"], Format.Read(_path).Select(entry => entry.Fields?["text"]).ToList());
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 30_000_000);
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("[]", "not a Fluidics trace")]
    [InlineData("[1, 2]", "not a Fluidics trace")]
    [InlineData("{\n\"name\": \"other\"\n}", "not a Fluidics trace")]
    [InlineData("[{\"format\":\"fluidics-trace\",\"version\":2}]", "version 2")]
    public void Other_JSON_is_refused(string text, string cause)
    {
        File.WriteAllText(_path, text);
        Assert.Contains(cause, Assert.Throws<FluidException>(() => Format.Read(_path).ToList()).Message);
    }

    private static JsonNode[] Entries() =>
        [
            JsonNode.Parse(Format.Header)!,
            .. Texts.Select(text => new JsonObject { ["more"] = JsonNode.Parse("""{"a":[{},{}]}"""), ["text"] = text }),
        ];
}
