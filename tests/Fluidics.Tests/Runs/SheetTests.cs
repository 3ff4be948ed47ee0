using System.Text;
using CsCheck;
using Fluidics.Files;
using Fluidics.Runs;

namespace Fluidics.Tests.Runs;

public class SheetTests
{
    private const string Plain =
        "At,Device,Action,Value,Note\n0s,hub,On,1 4,Tampon dilué\n"
        + "+1.5s,pump,Start,,\n2min,pump,Stop,,\n,hub,Off,1 4,\n";
    private static readonly string[] Expected =
    [
        "0s|hub|On|1 4|Tampon dilué",
        "+1.5s|pump|Start||",
        "2min|pump|Stop||",
        "|hub|Off|1 4|",
    ];

    public static TheoryData<string> Savings =>
        [
            Plain,
            Plain.Replace("\n", "\r\n"),
            Plain.Replace("\n", "\r"),
            Plain.Replace("\n", "\r\r\n"),
            Plain.TrimEnd(),
            Plain + "\u001A",
            Plain.Replace(',', ';'),
            Plain.Replace(',', '\t'),
            Plain.Replace(',', '|'),
            Plain.Replace(',', ';').Replace("1.5s", "1,5s"),
            Plain.Replace(',', '\t').Replace("1.5s", "1,5 s"),
            Plain.Replace("+1.5s", "\"+1,5s\""),
            Plain.Replace("+1.5s", "'+ 1500 MS").Replace("2min", "0:02:00").Replace("0s,", "00:00:00,"),
            Plain
                .Replace("At,Device,Action,Value,Note", "AT,device,aCTION,VALUE,notes")
                .Replace("On", "ON")
                .Replace("Start", "start"),
            Plain.Replace(",", " ,\u00A0 ").Replace("1 4", "1\u00A0 4\u200B"),
            Plain.Replace("\n", "\n\n,,,,\n   \n"),
            Plain.Replace("\n", ",,\n"),
            Plain.Replace(",,\n", "\n"),
            Plain.Replace("1 4", "=\"1 4\""),
            Plain.Replace("\n2min", "\n,,,,Second part\n# Wash\nAt,Device,Action,Value,Note\n2min"),
            "Wash; \"version 2\", 12\" tubing\n\n" + Plain,
            "sep=;\n" + Plain.Replace(',', ';'),
            "#TYPE Fluidics.Runs.ProtocolRow\n\""
                + Plain.TrimEnd().Replace(",", "\",\"").Replace("\n", "\"\n\"")
                + "\"",
            "Note,Step,Value,Action,Device,At\nTampon dilué,1,1 4,On,hub,0s\n"
                + ",2,,Start,pump,+1.5s\n,3,,Stop,pump,2min\n,4,1 4,Off,hub,\n",
        ];

    [Theory]
    [MemberData(nameof(Savings))]
    public void A_sheet_reads_the_same_however_it_was_laid_out(string text) => Assert.Equal(Expected, Rows(text));

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("latin1", false)]
    public void A_sheet_reads_the_same_in_every_encoding(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        Assert.Equal(
            Expected,
            Rows(TextFile.Decode([.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Plain)]))
        );
    }

    [Fact]
    public void Rows_have_the_numbers_that_a_spreadsheet_shows()
    {
        var sheet = ProtocolSheet.Parse(
            "Title\n\nAt,Device,Action,Value,Note\n0s,hub,On,1,\"two\r\n"
                + "lines, \"\"quoted\"\"\"\n\n1s,hub,Off,1,\"A\" first\n",
            "p.csv"
        );
        Assert.Equal(
            [(4, "two\nlines, \"quoted\""), (6, "\"A\" first")],
            sheet.Rows.Select(row => (row.Row, row.Note))
        );
        Assert.Empty(sheet.Problems);
    }

    [Theory]
    [InlineData("90,hub,On,1,", "At", "has no unit")]
    [InlineData("0.00104,hub,On,1,", "At", "has no unit")]
    [InlineData("1:30,hub,On,1,", "At", "minutes and seconds, or hours and minutes")]
    [InlineData("12:01:30 AM,hub,On,1,", "At", "time of day")]
    [InlineData("1900-01-01 12:00:00,hub,On,1,", "At", "time of day")]
    [InlineData("-5s,hub,On,1,", "At", "negative")]
    [InlineData("#NAME?,hub,On,1,", "At", "formula")]
    [InlineData("\"1,500s\",hub,On,1,", "At", "Write 1500 or 1,5000")]
    [InlineData("0s,hub,On,4-Jan,", "Value", "is a date")]
    [InlineData("0s,hub,On,Jan-04,", "Value", "is a date")]
    [InlineData("0s,hub,On,01. Apr,", "Value", "is a date")]
    [InlineData("0s,hub,On,1/4/2026,", "Value", "is a date")]
    [InlineData("0s,hub,On,01.04.2026,", "Value", "is a date")]
    [InlineData("0s,hub,On,2026-01-04 00:00:00,", "Value", "is a date")]
    [InlineData("0s,hub,On,1,4", "Value", "'1,4' could be one value")]
    [InlineData("0s,hub,On,1,4,Open", "", "more cells than the header's 5")]
    [InlineData("0s,hub,On,1,\"Open\n1s,hub,Off,1,", "", "not closed")]
    [InlineData("0s,hub,On,1,\"\n1s,hub,Off,1,\"", "", "not closed")]
    [InlineData("0s,,On,1,", "Device", "names no device")]
    [InlineData("0s,hub,,1,", "Action", "no action")]
    public void What_could_mean_two_things_is_refused_with_its_row(string line, string column, string cause)
    {
        var problem = Assert.Single(
            ProtocolSheet.Parse($"At,Device,Action,Value,Note\n0s,hub,Off,2,\n{line}\n", "p.csv").Problems
        );
        Assert.Equal((3, column), (problem.Row, problem.Column));
        Assert.Contains(cause, problem.Message);
    }

    [Theory]
    [InlineData("1,125s;hub;On;1,4", "1.125s|hub|On|1,4|")]
    [InlineData("00:00:01,5;hub;On;1\u20134", "1.5s|hub|On|1-4|")]
    [InlineData("0s;pump;StrokeDelay;300,00", "0s|pump|StrokeDelay|300|")]
    [InlineData("1.125s;hub;On;1\n1.5s;hub;On;2", "1.125s|hub|On|1|")]
    public void The_sheet_and_the_action_decide_what_a_comma_is(string lines, string first) =>
        Assert.Equal(first, Rows("At;Device;Action;Value\n" + lines)[0]);

    [Theory]
    [InlineData("1.500s;hub;On;1", "thousands separator")]
    [InlineData("1,500ms;hub;On;1", "thousands separator")]
    [InlineData("0s;hub;On;2,1", "could have been 2,10")]
    public void Decimal_commas_have_doubts_of_their_own(string line, string cause) =>
        Assert.Contains(
            cause,
            Assert.Single(ProtocolSheet.Parse("At;Device;Action;Value\n" + line, "p.csv").Problems).Message
        );

    [Fact]
    public void A_number_in_the_note_is_no_doubt_where_it_cannot_be_part_of_the_value() =>
        Assert.Equal(
            ["0s|pump|StrokeDelay|300|7", "1s|hub|On|1|4"],
            Rows("At,Device,Action,Value,Note\n0s,pump,StrokeDelay,300,7\n1s,hub,On,\"1\",4")
        );

    [Theory]
    [InlineData("", "is a header")]
    [InlineData("0s,hub,On,1", "is a header")]
    [InlineData("Title\nDelay,Device,Action,Value\n0s,hub,On,1", "row 2: the header has no column At")]
    [InlineData("At,Device,Action,Value,value\n0s,hub,On,1,2", "two columns are named Value")]
    [InlineData("At,Device,Action,Value\n,,,\n", "no rows under its header")]
    [InlineData("PK\u0003\u0004workbook", "Save the sheet as CSV")]
    public void A_file_that_is_no_protocol_says_why(string text, string cause)
    {
        var error = Assert.Throws<FluidException>(() => ProtocolSheet.Parse(text, "p.csv"));
        Assert.Equal(FluidError.InvalidFile, error.Error);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void One_row_past_the_limit_is_refused()
    {
        var text = "At,Device,Action,Value\n" + string.Concat(Enumerable.Repeat(",h,On,1\n", ProtocolSheet.MaxRows));
        Assert.Equal(250_000, ProtocolSheet.Parse(text, "p.csv").Rows.Count);
        Assert.Contains(
            "limit of 250,000 rows",
            Assert.Throws<FluidException>(() => ProtocolSheet.Parse(text + ",h,On,1", "p.csv")).Message
        );
    }

    [Fact]
    public void Rows_from_two_sheets_are_numbered_anew()
    {
        var rows = ProtocolSheet.Parse(Plain, "p.csv").Rows;
        Assert.Equal([2, 3, 4, 5], ProtocolSheet.FromRows(rows).Rows.Select(row => row.Row));
        Assert.Equal(Enumerable.Range(1, 8), ProtocolSheet.FromRows([.. rows, .. rows]).Rows.Select(row => row.Row));
    }

    [Fact]
    public void Any_quoted_note_comes_back_as_it_was() =>
        Gen.String[Gen.Char["a\",;\t\n<é "], 0, 30]
            .Sample(
                note =>
                    ProtocolSheet.Parse(
                        $"At,Device,Action,Value,Note\n0s,hub,On,1,\"{note.Replace("\"", "\"\"")}\"\n1s,hub,Off,1,",
                        "p.csv"
                    )
                        is { Problems: [], Rows: [var first, _] }
                    && first.Note == note.Trim(),
                seed: "0000000000aa",
                iter: 500,
                threads: 1
            );

    [Fact]
    public void No_damage_to_a_row_makes_the_row_below_vanish_unremarked() =>
        Gen.String[Gen.Char["\",;'=+#1.:s- \0"], 0, 12]
            .Sample(
                junk =>
                    ProtocolSheet.Parse(
                        $"At,Device,Action,Value,Note\n0s,hub,On,1,{junk}\n9s,hub,Off,1,{junk}\n",
                        "p.csv"
                    )
                        is var sheet
                    && (sheet.Problems.Count > 0 || sheet.Rows.Count == 2),
                seed: "0000000000aa",
                iter: 2000,
                threads: 1
            );

    private static string[] Rows(string text)
    {
        var sheet = ProtocolSheet.Parse(text, "p.csv");
        Assert.Empty(sheet.Problems);
        return [.. sheet.Rows.Select(row => $"{row.At}|{row.Device}|{row.Action}|{row.Value}|{row.Note}")];
    }
}
