using Fluidics.Files;

namespace Fluidics.Tests.Files;

public class DataEditorTests
{
    [Theory]
    [InlineData("# top\n@{\n\ta   = 0x01 # why\n\tB = 2\n}", "A", 5, "# top\n@{\n\ta   = 5 # why\n\tB = 2\n}")]
    [InlineData("@{\r\n  A = 1 # why\r\n}\r\n", "B", 2, "@{\r\n  A = 1 # why\r\n  B = 2\r\n}\r\n")]
    [InlineData("@{\n  A = 1\n  B = 2\n}", "A", null, "@{\n  B = 2\n}")]
    [InlineData("@{\n  A = 1 # why\n}", "A", null, "@{\n  # why\n}")]
    [InlineData("@{ A = 1; B = 2 }\n", "A", null, "@{ B = 2 }\n")]
    [InlineData("@{ A = 1 }\n", "B", 2, "@{\n    A = 1\n    B = 2\n}\n")]
    [InlineData("@{ # why\n  A = 1 }", "B", 2, "@{ # why\n  A = 1 \n  B = 2\n}")]
    [InlineData("@{\n  A = 1, 2 # why\n}", "A", 3, "@{\n  A = 3 # why\n}")]
    public void Only_the_changed_value_is_touched(string before, string key, int? value, string after)
    {
        var source = DataFileTests.Parse(before);

        Assert.Equal(after, DataEditor.Update(before, source, source.With(key, value)));
    }

    [Fact]
    public void Any_edits_of_any_layout_read_back_as_wanted()
    {
        var random = new Random(2);
        string[] gaps = ["; ", "\n", "\r\n  ", " # note\n", ";\n\n", " <# note #>; "];
        string[] keys = ["A", "B", "C", "D"];
        string Gap() => gaps[random.Next(gaps.Length)];
        string Table(int depth) =>
            $"@{{{(random.Next(2) == 0 ? " " : "\n")}"
            + string.Join(
                Gap(),
                keys.Where(_ => random.Next(3) > 0)
                    .Select(key => $"{key} = {(depth > 0 && random.Next(2) == 0 ? Table(depth - 1) : "1, 'x'")}")
            )
            + $"{(random.Next(2) == 0 ? " " : "\n")}}}";

        for (var round = 0; round < 2000; round++)
        {
            var text = Table(2);
            var source = DataFileTests.Parse(text);
            var wanted = Enumerable
                .Range(0, 3)
                .Aggregate(source, (table, step) =>
                    table.With(random.GetItems(keys, random.Next(1, 4)), random.Next(3) == 0 ? null : step)
                );

            var edited = DataEditor.Update(text, source, wanted);

            Assert.Equal(Sorted(wanted), Sorted(DataFileTests.Parse(edited)));
        }
    }

    private static string Sorted(DataValue value) =>
        value is DataTable table
            ? $"({string.Join(" ", table.OrderBy(entry => entry.Key).Select(entry => $"{entry.Key}={Sorted(entry.Value)}"))})"
            : DataFile.Inline(value);
}
