using Fluidics.Elveflow;
using Fluidics.Files;
using Fluidics.Simulation;
using Fluidics.Tests.Files;

namespace Fluidics.Tests.Rigs;

public class ProgramFingerprintTests
{
    // Users' rig files hold these fingerprints. The expected value is the start of the SHA-256 of this very text.
    [Fact]
    public void The_fingerprint_of_steps_never_changes()
    {
        const string Steps =
            "@(@{ Label = 'top'; Wait = '1.5s' }, @{ Valve = @(1, 4) }, "
            + "@{ SerialNumber = '48V200'; Command = 'PRESS'; Argument = '100.50' }, "
            + "@{ Goto = 'top'; Count = 3 }, @{ If = '48V200'; Index = 1; Operator = 'GreaterThan'; "
            + "Value = 10.5; Then = 0; Else = 5; Timeout = '1s' }, @{ Channel = 1; State = 'Run' })";
        var steps = SequencerFile.ReadSteps(DataFileTests.Parse($"@{{ A = {Steps} }}")["A"], new DataProblems("test"));

        Assert.Equal(Steps, DataFile.Inline(SequencerFile.ToData(steps)));
        Assert.Equal("caae6d9c5ef9", ProgramFingerprint.OfSteps(steps));
    }

    [Fact]
    public void One_damaged_digit_in_a_row_does_not_change_the_fingerprint()
    {
        using var bench = new Bench(DeviceType.ControlCenter);
        var center = bench.Connect<ControlCenter>();
        center.SetProgram(0, [SequencerStep.ForWait(Ms(50))]);
        var rows = ProgramFingerprint.OfRows(center, 0, [], default);
        bench.Rewrite(reply => [new Burst([.. reply[..^2], (byte)(reply[^2] ^ 1), reply[^1]])], "SREAD");

        Assert.Equal(rows, ProgramFingerprint.OfRows(center, 0, [], default));
        Assert.Equal(1, bench.Simulator.FaultCount);
    }
}
