using System.Text;
using Fluidics.Elveflow;
using static Fluidics.Tests.Elveflow.Steps;

namespace Fluidics.Tests.Elveflow;

public sealed class SequencerFileTests : IDisposable
{
    private readonly string _path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.psd1");

    public void Dispose() => File.Delete(_path);

    [Fact]
    public void Every_kind_of_step_comes_back_the_same()
    {
        SequencerStep[] steps =
        [
            .. ManualExample,
            Only(),
            Only(1, 4),
            Wait(90_000, "Spülen 2"),
            Tell("V00001", "VALVE", "3", "1"),
            Tell("123E45", "PIRUN"),
            Goto("3", 2),
            Run(4, SequencerState.Pause),
            SequencerStep.ForIfOther("S00176", 3, SequencerOperator.LessThan, "48V200", 1, "0", null, Ms(0)),
            IfAbove(-0.25, "final", "0", 1500),
        ];
        SequencerFile.Write(_path, steps);
        Assert.Equal(steps.Select(step => step.ToString()), SequencerFile.Read(_path).Select(step => step.ToString()));
        Assert.Contains("@{ Label = 'again'; Goto = 'cycle'; Count = 1000 }", File.ReadAllText(_path));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("iso-8859-1")]
    public void A_file_typed_in_an_editor_reads_in_any_encoding_and_letter_case(string encoding)
    {
        File.WriteAllText(
            _path,
            "@{ version = 1\r\n steps = @(\r\n @{ label = 'Spülen'; wait = 1.5s } # rinse\r\n"
                + " @{ VALVE = 4, 1 }\r\n @{ channel = 1; state = 'run' }\r\n) }",
            Encoding.GetEncoding(encoding)
        );
        Assert.Equal(
            ["Spülen: Wait 1.5s", "Only valves 1, 4 on", "Run channel 1"],
            SequencerFile.Read(_path).Select(step => step.ToString())
        );
    }

    [Fact]
    public void Every_problem_is_reported_with_its_line()
    {
        File.WriteAllLines(
            _path,
            [
                "@{ Version = 1; Steps = @(",
                "@{ Wiat = '1s' }",
                "@{ Wait = 500 }",
                "@{ Wait = '1s'; Valve = 1 }",
                "@{ Goto = 0 }",
                "@{ Wait = '1s'; Count = 2 }",
                "@{ SerialNumber = '48V200'; Command = 'PRESS'; Argument = 1,5 }",
                "@{ If = '48V200'; Operator = 'LessThan'; Value = 1,5; Then = 0 }",
                "'Wait'",
                ") }",
            ]
        );
        var lines = Fails(FluidError.InvalidFile, () => SequencerFile.Read(_path)).Message.Split('\n')[1..];
        string[] causes =
        [
            "Did you mean 'Wait'",
            "has no unit",
            "has Wait and Valve",
            "lacks its Count",
            "'Count' has no place",
            "one Argument",
            "Value has 2 values",
            "Give a table",
        ];
        Assert.Equal(causes.Length, lines.Length);
        Assert.All(lines, (line, i) => Assert.Matches($"^Line {i + 2},.*{causes[i]}", line));
    }

    [Theory]
    [InlineData("@{ Version = 2; Steps = @() }", "Update")]
    [InlineData("@{ Steps = @() }", "Version is missing")]
    [InlineData("@{ Version = 1 }", "Steps is missing")]
    [InlineData("@{ Version = 1; Steps = @(Get-Date) }", "Line 1")]
    public void A_file_that_is_no_program_is_refused(string text, string cause)
    {
        File.WriteAllText(_path, text);
        Assert.Contains(cause, Fails(FluidError.InvalidFile, () => SequencerFile.Read(_path)).Message);
    }
}
