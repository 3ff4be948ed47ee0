using CsCheck;
using Fluidics.Files;

namespace Fluidics.Tests.Files;

public class DataFileTests
{
    private static readonly Gen<string> AnyText = Gen.String[
        Gen.Char["ab1 '\"`$#;=,@(){}\r\n\t\u2019\u201C\u00B5"],
        0,
        8
    ];

    [Theory]
    [InlineData("1.5s", "1.5s")]
    [InlineData("007", "007")]
    [InlineData("0x0B", "0x0B")]
    [InlineData("-.5", "-.5")]
    [InlineData("'it''s # not a comment'", "it's # not a comment")]
    [InlineData("\u2018curly\u2019", "curly")]
    [InlineData("\"a`tb \"\"c\"\" `$d\"", "a\tb \"c\" $d")]
    [InlineData("@'\r\ntwo\r\n'lines'\r\n'@", "two\r\n'lines'")]
    [InlineData("<# why #> `\n 4 # four", "4")]
    [InlineData("$TRUE", "True")]
    public void A_value_keeps_its_text(string typed, string text) =>
        Assert.Equal(text, ((DataScalar)Parse($"@{{ A = {typed}\n}}")["a"]).Text);

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void A_value_knows_its_line_column_and_key(string lineEnd)
    {
        var file = Parse("# note\n@{\n  A = @{\n    Port = 'COM4'\n  }\n}".Replace("\n", lineEnd));

        var place = ((DataTable)file["A"])["Port"].Place;

        Assert.Equal((4, 12, "A.Port"), (place.Line, place.Column, place.Key));
    }

    [Theory]
    [InlineData("", "Line 1, column 1: The file is empty")]
    [InlineData("{ \"Version\": 1 }", "starts with @{")]
    [InlineData("@{ A = COM4 }", "Line 1, column 8 (A): Text needs quotes. Write 'COM4'.")]
    [InlineData("@{ A = 'COM4\n B = 'x' }", "Line 1, column 8 (A): This text has no closing quote")]
    [InlineData("@{ A = @{\n B = 1\n", "Line 1, column 8 (A): This bracket is not closed")]
    [InlineData("@{ A = 1\n a = 2 }", "Line 2, column 2 (a): 'a' is given twice; the first is on line 1")]
    [InlineData("@{ A = 1, B = 2 }", "a comma between keys")]
    [InlineData("@{ A =\n B = 2 }", "a key with no value")]
    [InlineData("@{ A = @(1, 2,) }", "Nothing follows this comma")]
    [InlineData("@{ A: 1 }", "A key and = belong here")]
    [InlineData("@{ A = 1 } }", "a } too many")]
    [InlineData("@{ A = 1 <# }", "never closed")]
    [InlineData("@{ A = 1 + 2 }", "cannot calculate")]
    [InlineData("@{ A = $env:PORT }", "cannot hold variables")]
    [InlineData("@{ A = (Get-Date) }", "cannot hold variables")]
    [InlineData("@{ A = { 1 } }", "cannot hold variables")]
    [InlineData("@{ A = \"COM$n\" }", "is not filled in")]
    public void What_is_not_data_is_refused_with_its_place(string text, string expected)
    {
        var error = Assert.Throws<FluidException>(() => Parse(text));

        Assert.Equal(FluidError.InvalidFile, error.Error);
        Assert.Contains(expected, error.Message);
    }

    [Fact]
    public void Nesting_has_a_limit()
    {
        static string Nested(int depth) =>
            $"@{{ A = {string.Concat(Enumerable.Repeat("@(", depth - 1))}{new string(')', depth - 1)} }}";

        Assert.Single(Parse(Nested(DataFile.MaxDepth)));
        Assert.Contains(
            "deeper than the limit of 32",
            Assert.Throws<FluidException>(() => Parse(Nested(100_000))).Message
        );
    }

    [Fact]
    public void Size_has_a_limit()
    {
        var path = Path.GetTempFileName();
        using var cleanUp = new Undo(() => File.Delete(path));
        File.WriteAllText(path, $"@{{{new string(' ', DataFile.MaxMegabytes << 20)}}}");

        Assert.Contains(
            "limit of 4 MB",
            Assert.Throws<FluidException>(() => DataFile.Read(new DataProblems(path))).Message
        );
    }

    [Theory]
    [InlineData("Prot", "Port")]
    [InlineData("baud", "BaudRate")]
    [InlineData("Serial Number", "SerialNumber")]
    [InlineData("Colour", null)]
    public void The_nearest_word_is_suggested(string typed, string? meant) =>
        Assert.Equal(meant, Spelling.Nearest(typed, ["Protocol", "Port", "BaudRate", "SerialNumber"]));

    [Fact]
    public void Any_text_is_written_so_that_it_reads_back() =>
        Gen.Select(AnyText, AnyText)
            .Sample(
                (key, text) =>
                {
                    var file = Parse(
                        DataFile.Format(
                            new DataTable { { key, new DataList([text, new DataTable { { key, text } }]) } },
                            comment: text
                        )
                    );
                    var items = ((DataList)file[key]).Items;
                    Assert.Equal(
                        [text, text],
                        [((DataScalar)items[0]).Text, ((DataScalar)((DataTable)items[1])[key]).Text]
                    );
                },
                seed: "0N0XIzNsQ0O2",
                iter: 2000,
                threads: 1
            );

    [Fact]
    public void A_file_cut_anywhere_is_refused()
    {
        const string Whole =
            "@{ A = @( @{ B = 'x''y'; C = \"`n\" }, 1.5s ) <# c #>\r\n 'D' = @'\nz\n'@ \n E = `\n $null }";
        Assert.Equal(3, Parse(Whole).Count);
        for (var length = 0; length < Whole.Length; length++)
        {
            Assert.Equal(FluidError.InvalidFile, Assert.Throws<FluidException>(() => Parse(Whole[..length])).Error);
        }
    }

    [Fact]
    public void Random_text_raises_only_our_error()
    {
        string[] tokens =
        [
            "@{",
            "}",
            "@(",
            ")",
            "A",
            "=",
            "1",
            "'",
            "\"",
            "`",
            "$",
            ",",
            ";",
            "\n",
            "\r",
            " ",
            "#",
            "<#",
            "#>",
            "@",
            "\0",
        ];
        var random = new Random(1);
        for (var round = 0; round < 5000; round++)
        {
            var text = "@{A=" + string.Concat(random.GetItems(tokens, random.Next(12)));
            Assert.True(
                Record.Exception(() => Parse(text)) is null or FluidException { Error: FluidError.InvalidFile },
                text
            );
        }
    }

    internal static DataTable Parse(string text)
    {
        var problems = new DataProblems("test.psd1");
        var table = DataFile.Parse(text, problems);
        problems.ThrowIfAny();
        return table;
    }
}
