using Fluidics.Runs;

namespace Fluidics.Tests.Runs;

public class SheetColumnTests
{
    private const string Header = "At,Device,Action,Value";

    [Theory]
    [InlineData("Duration", "30s")]
    [InlineData("Duration (s)", "30")]
    [InlineData("Duraton", "30")]
    [InlineData("WaitAfter", "5")]
    [InlineData("Volume (uL)", "500")]
    [InlineData("Repeats", "3")]
    [InlineData("Skip", "x")]
    [InlineData("Time", "5")]
    [InlineData("Dauer", "2 min")]
    [InlineData("Aktiv", "FALSCH")]
    [InlineData("", "30s")]
    [InlineData("", "Start")]
    [InlineData("Minutes", "5")]
    [InlineData("uL", "500")]
    [InlineData("Status", "disabled")]
    [InlineData("Run", "0")]
    public void A_column_that_seems_to_act_is_one_warning(string name, string cell)
    {
        var sheet = Parse($"{Header},Note,{name}\n0s,hub,On,1,,\n1s,hub,On,2,,{cell}\n2s,hub,On,3,,{cell}");
        var problem = Assert.Single(sheet.Problems);
        Assert.Equal((3, name, ProtocolSeverity.Warning), (problem.Row, problem.Column, problem.Severity));
        Assert.Contains("row 4", problem.Message);
        Assert.Equal(3, sheet.RowCount);
    }

    [Theory]
    [InlineData("Duration", "")]
    [InlineData("Duration note", "30s")]
    [InlineData("Comments", "no")]
    [InlineData("Operator", "Ada")]
    [InlineData("Step", "7")]
    [InlineData("Run", "7")]
    [InlineData("Phase", "Dose")]
    public void Other_columns_pass_without_a_word(string name, string cell) =>
        Assert.Equal(["0s hub On 1"], Rows($"{Header},Note,{name}\n0s,hub,On,1,,{cell}"));

    [Fact]
    public void A_row_that_is_not_enabled_is_left_out_unchecked() =>
        Assert.Equal(
            ["0s hub On 1", "4s hub On 5", "5s hub On 6"],
            Rows(
                $"{Header},Enabled\n0s,hub,On,1,1\n1s,hub,On,2,0\nsoon,hub,On,3,No\n3s,hub,On,4,FALSE\n"
                    + "4s,hub,On,5,\n5s,hub,On,6,yes"
            )
        );

    [Fact]
    public void An_enabled_cell_that_says_neither_is_a_warning()
    {
        var sheet = Parse($"{Header},Enabled\n0s,hub,On,1,maybe");
        var problem = Assert.Single(sheet.Problems);
        Assert.Equal(("Enabled", ProtocolSeverity.Warning, 1), (problem.Column, problem.Severity, sheet.RowCount));
    }

    [Theory]
    [InlineData("Timeout", "2h", "2h")]
    [InlineData("Timeout (min)", "2", "2min")]
    [InlineData("Timeout", "\"1,5 h\"", "1.5 h")]
    public void A_timeout_is_carried_and_is_no_part_of_the_value(string name, string cell, string expected)
    {
        var sheet = Parse($"{Header},{name}\n0s,scope,WaitFor,1,{cell}\n1s,hub,Off,1");
        Assert.Empty(sheet.Problems);
        Assert.Equal([("1", expected), ("1", "")], sheet.Rows.Select(row => (row.Value, row.Timeout)));
        Assert.Equal(expected, ProtocolSheet.FromRows(sheet.Rows).Rows[0].Timeout);
    }

    [Theory]
    [InlineData("Wash\n0s,hub,On,1\n" + Header + "\n1s,hub,Off,1", 2, "above the header")]
    [InlineData(",pump,Start\n" + Header + "\n1s,hub,Off,1", 1, "above the header")]
    [InlineData("0s hub On 1\n" + Header + "\n1s,hub,Off,1", 1, "above the header")]
    [InlineData("0s;hub;On;1\n" + Header + "\n1s,hub,Off,1", 1, "above the header")]
    [InlineData("Note," + Header + "\nopen;0s;hub;On;1\n,1s,hub,Off,1", 2, "does not run")]
    [InlineData("Step," + Header + "\n#1,1s,hub,Off,1", 2, "runs all the same")]
    public void A_row_that_may_not_do_what_it_seems_to_is_a_warning(string text, int row, string cause)
    {
        var sheet = Parse(text);
        var problem = Assert.Single(sheet.Problems);
        Assert.Equal((row, ProtocolSeverity.Warning, 1), (problem.Row, problem.Severity, sheet.RowCount));
        Assert.Contains(cause, problem.Message);
    }

    [Theory]
    [InlineData("At", "s,,,", "90s")]
    [InlineData("At", "[min],-,-,mbar", "90min")]
    [InlineData("Time", "(in ms),Unit,,n/a", "90ms")]
    [InlineData("At (s)", "sec,,,-", "90s")]
    [InlineData("At (h)", "---,:--,---,---", "90h")]
    public void A_row_of_units_is_honoured_with_a_warning(string name, string units, string expected)
    {
        var sheet = Parse($"{name},Device,Action,Value\n# Version 2\n{units}\n90,hub,On,1");
        var problem = Assert.Single(sheet.Problems);
        Assert.Equal((3, ProtocolSeverity.Warning), (problem.Row, problem.Severity));
        Assert.Equal(expected, Assert.Single(sheet.Rows).At);
    }

    [Fact]
    public void Units_hold_for_a_timeout_too_and_end_at_the_next_header()
    {
        var sheet = Parse(
            $"{Header},Timeout\nmin,,,,h\n1,,Prompt,Go,2\n{Header}\ns,,,\n90,hub,On,1\n{Header}\n5,hub,On,1"
        );
        Assert.Equal([("1min", "2h"), ("90s", "")], sheet.Rows.Take(2).Select(row => (row.At, row.Timeout)));
        Assert.Equal(8, Assert.Single(sheet.Problems, problem => problem.Severity == ProtocolSeverity.Error).Row);
    }

    [Theory]
    [InlineData("At", "m,,,", "is not clear")]
    [InlineData("At", "mm:ss,,,", "is not clear")]
    [InlineData("At (s)", "min,,,", "is not the heading's")]
    [InlineData("At", "s,,,bar", "millibar")]
    public void A_doubtful_unit_is_refused(string name, string units, string cause)
    {
        var error = Assert.Throws<FluidException>(() => Parse($"{name},Device,Action,Value\n{units}\n1,a,Pressure,1"));
        Assert.Equal(FluidError.InvalidFile, error.Error);
        Assert.Contains(cause, error.Message);
    }

    [Theory]
    [InlineData("Total,,,1500,")]
    [InlineData("2min,Total:,,1.5 mL,")]
    [InlineData("00:02:00,,2,,Summe")]
    public void A_row_of_totals_is_left_out_with_a_warning(string line)
    {
        var sheet = Parse($"{Header},Note\n0s,hub,On,1,\n{line}");
        var problem = Assert.Single(sheet.Problems);
        Assert.Equal((3, ProtocolSeverity.Warning, 1), (problem.Row, problem.Severity, sheet.RowCount));
        Assert.Contains("totals", problem.Message);
    }

    [Theory]
    [InlineData("s,hub,On,1,")]
    [InlineData("s,hub,,,")]
    [InlineData("0s,hub,On,1,\nmin,,,,")]
    [InlineData("Total,hub,On,1,")]
    [InlineData("5s,hub,,1,Total")]
    [InlineData("5s,Total,Dose,1 mL,Total")]
    [InlineData("5s,Total,Dsoe,1 mL,")]
    public void A_row_that_could_be_a_step_is_never_taken_for_units_or_totals(string lines) =>
        Assert.Equal(lines.Split('\n').Length, Parse($"{Header},Note\n{lines}").RowCount);

    [Theory]
    [InlineData("pump,StrokeDelay,1 200", "pump StrokeDelay 1200")]
    [InlineData("center,Pressure,\"1,200.5\"", "center Pressure 1200.5")]
    [InlineData("hub,On,1 200", "hub On 1 200")]
    [InlineData("hub,\uFF2F\uFF4E,1", "hub On 1")]
    [InlineData("pump,Start.,", "pump Start")]
    public void Actions_and_large_numbers_are_read_as_people_write_them(string cells, string expected) =>
        Assert.Equal([$"0s {expected}"], Rows($"{Header}\n0s,{cells}"));

    [Fact]
    public void Joined_sheets_keep_their_own_columns() =>
        Assert.Equal(
            ["0s hub On 1", "2min hub On 3"],
            Rows($"{Header},Note\n0s,hub,On,1,no\nDevice,Action,Value,At (min),Enabled\nhub,On,2,1,no\nhub,On,3,2,yes")
        );

    [Theory]
    [InlineData("At", "30 sec", "30s")]
    [InlineData("At", "5 mins", "5min")]
    [InlineData("At", "+2 hr", "+2h")]
    [InlineData("At", "1h30min", "90min")]
    [InlineData("At", "1h30m", "90min")]
    [InlineData("At", "1 Minute 30 Secs.", "90s")]
    [InlineData("At", "1 hour and 30 minutes", "90min")]
    [InlineData("At", "2 days", "48h")]
    [InlineData("When", "90s", "90s")]
    [InlineData("At", "0", "0s")]
    [InlineData("Start (s)", "90", "90s")]
    [InlineData("Time", "90s", "90s")]
    [InlineData("At (s)", "90", "90s")]
    [InlineData("At (s)", "2min", "2min")]
    [InlineData("Time [min]", "+1.5", "+90s")]
    [InlineData("time_ms", "250", "250ms")]
    [InlineData("Time in hours", "\"0,5\"", "30min")]
    [InlineData("At (s)", "1.500E+03", "25min")]
    [InlineData("At (s)", "1 500", "25min")]
    [InlineData("At (s)", "\"1,500.25\"", "1500.25s")]
    [InlineData("At", "\"+1.500,25 s\"", "+1500.25s")]
    [InlineData("At\uFF08s\uFF09", "\uFF19\uFF10", "90s")]
    [InlineData("At (hh:mm:ss)", "00:01:30", "90s")]
    public void Times_are_read_as_people_write_them(string name, string cell, string expected) =>
        Assert.Equal([$"{expected} hub On 1"], Rows($"{name},Device,Action,Value\n{cell},hub,On,1"));

    [Theory]
    [InlineData("At", "5m")]
    [InlineData("At", "1h30")]
    [InlineData("At", "1h and")]
    [InlineData("At", "and 1h")]
    [InlineData("At", "5s and 10s")]
    [InlineData("At", "30min1h")]
    [InlineData("At", "1 500 ms")]
    [InlineData("At", "#####")]
    [InlineData("At", "#N/A")]
    [InlineData("At", "#¿NOMBRE?")]
    [InlineData("Time", "90")]
    [InlineData("At (s)", "1:30")]
    [InlineData("At (s)", "\"1,500\"")]
    public void A_doubtful_time_stays_refused(string name, string cell)
    {
        var problem = Assert.Single(Parse($"{name},Device,Action,Value\n{cell},hub,On,1").Problems);
        Assert.Equal(("At", ProtocolSeverity.Error), (problem.Column, problem.Severity));
    }

    [Theory]
    [InlineData("# a comment, with a comma")]
    [InlineData("# one, two, three, four, five, \"six")]
    [InlineData("#1s,hub,On,2")]
    [InlineData("#,hub,On,2")]
    [InlineData("##########")]
    public void A_comment_is_left_out(string line)
    {
        Assert.Equal(["0s hub On 1"], Rows($"{line}\n{Header}\n{line}\n0s,hub,On,1"));
        Assert.Equal(["0s hub On 1"], Rows($"Device,Action,Value,At\nhub,On,1,0s\n{line.Replace("##", "# ")}"));
    }

    [Fact]
    public void A_column_of_numbers_after_the_value_is_its_own() =>
        Assert.Equal(
            ["0s hub On 1", "1s pump Start", "2s hub Off 1"],
            Rows($"{Header},Step\n0s,hub,On,1,1\n1s,pump,Start,,\n2s,hub,Off,1,3")
        );

    [Theory]
    [InlineData("Step", "0s,hub,On,1,4\n1s,hub,Off,1")]
    [InlineData("Step", "0s,hub,On,1,4,\n1s,hub,Off,1,")]
    [InlineData("Reagent", "0s,hub,On,1,4\n1s,hub,Off,1,PBS")]
    [InlineData("Comment", "0s,hub,On,1,4")]
    [InlineData("Enabled", "0s,hub,On,1,4\n1s,hub,Off,1,yes")]
    public void A_number_after_the_value_stays_doubtful_where_the_column_may_have_been_left_out(
        string name,
        string rows
    ) =>
        Assert.Contains(Parse($"{Header},{name}\n{rows}").Problems, problem =>
            problem.Message.Contains("could be one value")
        );

    [Theory]
    [InlineData("", ',')]
    [InlineData("0s,hub,On,1", ',')]
    [InlineData("0s,hub,On,1,", 'x')]
    public void A_huge_row_is_refused_before_it_is_copied(string start, char filler)
    {
        var text = $"{Header},Note\n{start}{new string(filler, 31_000_000)}";
        var before = GC.GetAllocatedBytesForCurrentThread();
        var error = Assert.Throws<FluidException>(() => Parse(text));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50_000_000);
        Assert.Equal(FluidError.InvalidFile, error.Error);
        Assert.Contains("row 2", error.Message);
    }

    [Fact]
    public void Control_characters_are_spelled_out_in_every_cell()
    {
        var row = Parse($"{Header},Note,Timeout\n0s,h\e[2J,O\a,\u009B1,\"\e]0;x\a\rz\",\e").Rows[0];
        Assert.Equal(
            [@"h\x1B[2J", @"O\x07", @"\x9B1", "\\x1B]0;x\\x07\nz", @"\x1B"],
            [row.Device, row.Action, row.Value, row.Note, row.Timeout]
        );
    }

    private static ProtocolSheet Parse(string text) => ProtocolSheet.Parse(text, "p.csv");

    private static string[] Rows(string text)
    {
        var sheet = Parse(text);
        Assert.Empty(sheet.Problems);
        return [.. sheet.Rows.Select(row => $"{row.At} {row}")];
    }

    [Fact]
    public void A_timeout_on_a_row_that_takes_none_is_a_warning_and_no_part_of_the_value()
    {
        var sheet = Parse($"{Header},Timeout\n0s,hub,On,1,2h");
        Assert.Equal(("1", ProtocolSeverity.Warning), (sheet.Rows[0].Value, Assert.Single(sheet.Problems).Severity));
    }
}
