using System.Globalization;
using System.Text.RegularExpressions;
using Fluidics.Runs;

namespace Fluidics.Tests.Runs;

public sealed class ReportTests : IDisposable
{
    private readonly RunBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void A_bar_lies_where_its_valve_was_open_in_any_culture()
    {
        _bench.Run("25s,a,On,1\n75s,a,Off,1\n100s,b,Only,2");
        var usual = CultureInfo.CurrentCulture;
        using var restore = new Undo(() => CultureInfo.CurrentCulture = usual);
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };

        var page = Render();
        Assert.Matches("""<i class="state" style="left:23\.1\d*%;width:46\.2\d*%" title="On, """, page);
        Assert.Equal(
            ["Valve 1", "Valve 2"],
            Regex.Matches(page, """class="lane part"><span title="([^"]*)""").Select(match => match.Groups[1].Value)
        );
    }

    [Fact]
    public void A_long_run_makes_a_small_page_that_keeps_its_late_rows()
    {
        _bench.Run(string.Concat(Enumerable.Range(0, 6000).Select(i => $"{i}s,a,{(i % 2 == 0 ? "On" : "Off")},1\n")));
        File.WriteAllText(
            _bench.Journal,
            File.ReadAllText(_bench.Journal).Replace("\"planned\":3000,", "\"planned\":2997,")
        );
        var page = Render();
        Assert.Contains("1,001 of 6,000 rows", page);
        Assert.Contains("""<td class="result late">3 s late</td>""", page);
        Assert.Single(Regex.Matches(page, """class="act late" style"""));
        Assert.InRange(page.Length, 0, 600_000);
    }

    [Fact]
    public void A_journal_with_no_run_is_refused()
    {
        JournalFile.OpenWrite(_bench.Journal).Dispose();
        Assert.Contains("holds no run", Fails(FluidError.InvalidFile, () => Render()).Message);
    }

    [Fact]
    public void Every_value_is_escaped()
    {
        var page = new Html();
        page.Add($"<p title=\"{"\"'><b>{0}&\0\uD800😀"}\">");
        Assert.Equal("<p title=\"&quot;&#39;&gt;&lt;b&gt;{0}&amp;\uFFFD\uFFFD😀\">\n", page.ToString());
    }

    private string Render() =>
        RunReport.Render(_bench.Journal, null, line => Assert.Fail($"Line {line} was skipped."), default);
}
