using Fluidics.Files;

namespace Fluidics.Elveflow;

internal sealed class WantedPrograms(DataTable source, IReadOnlyList<WantedProgram> programs) : WantedState
{
    public DataTable Source => source;

    public IReadOnlyList<WantedProgram> Programs => programs;

    public override IEnumerable<RigChange> Compare(FluidDevice device, CancellationToken cancel)
    {
        var center = (ControlCenter)device;
        var statuses = center.GetSequencerStatus(programs.Select(program => program.Channel), cancel);

        // Resetting a channel may empty the others too, so those that need no reset come last.
        return programs
            .Zip(statuses, (program, status) => (program, status))
            .OrderBy(pair => pair.status.StepCount == 0)
            .Select(pair => pair.program.Compare(center, pair.status, cancel))
            .OfType<RigChange>();
    }
}
