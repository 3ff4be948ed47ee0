using Fluidics.Elveflow;
using Fluidics.Simulation;
using Fluidics.Simulation.Elveflow;

namespace Fluidics.Tests.Elveflow;

public class UploadRecoveryTests
{
    [Theory]
    [InlineData(0, 3)]
    [InlineData(4, 3)]
    [InlineData(0, 2)]
    [InlineData(4, 2)]
    public void A_power_cut_at_any_exchange_never_passes_the_old_program_off_as_saved(int channel, int oldSteps)
    {
        var refusals = 0;
        for (var (skip, hasStruck) = (0, true); hasStruck; skip++)
        {
            using var bench = new Bench(DeviceType.ControlCenter);
            var center = bench.Connect<ControlCenter>();
            Upload(center, channel, "old", oldSteps, wait: 100);
            bench.Simulator.Inject(new FaultRule(SimulatorFault.PowerCut) { Skip = skip, Count = 1 });

            var error = Record.Exception(() => Upload(center, channel, "new", steps: 2));

            var stored = bench.Unit<SimulatedControlCenter>().Engine.Channels[channel].Saved;
            Assert.True(
                error is FluidException
                    || (error, stored.Name, stored.Steps) is (null, "new", [{ Integers: [1] }, { Integers: [2] }]),
                $"Exchange {skip}: {error}"
            );
            (refusals, hasStruck) = (refusals + (error is null ? 0 : 1), bench.Simulator.FaultCount > 0);
        }

        Assert.NotEqual(0, refusals);
    }

    [Fact]
    public void An_upload_whose_every_last_look_meets_a_silence_is_not_confirmed()
    {
        using var bench = new Bench(DeviceType.ControlCenter);
        var center = bench.Connect<ControlCenter>();
        var asked = 0;
        bench.Rewrite(reply => asked++ % 2 == 0 ? [] : [new(reply)], "NAMES?", count: int.MaxValue);

        Fails(FluidError.OutcomeUnknown, () => Upload(center, 1, "new", steps: 2));
    }

    [Fact]
    public void One_damaged_step_count_does_not_have_a_step_appended_twice()
    {
        using var bench = new Bench(DeviceType.ControlCenter);
        var center = bench.Connect<ControlCenter>();
        bench.Inject(SimulatorFault.LostReply, "S_A_W!:1");
        bench.Simulator.Wire.Observer += (_, fault) =>
        {
            if (fault == SimulatorFault.LostReply)
            {
                bench.Rewrite(_ => [new(Ascii(">SEQST?|00|00000:000:000000000:000000000000\n"))], "SEQST?");
            }
        };

        Upload(center, 1, "new", steps: 2);

        Assert.Equal(
            (2, 2),
            (bench.Simulator.FaultCount, bench.Unit<SimulatedControlCenter>().Channels[1].AppendCount)
        );
    }

    private static void Upload(ControlCenter center, int channel, string name, int steps, int wait = 1) =>
        center.SetProgram(
            channel,
            Enumerable.Range(wait, steps).Select(step => SequencerStep.ForWait(Ms(step))),
            new SequencerUploadOptions { Name = name, Save = true }
        );
}
