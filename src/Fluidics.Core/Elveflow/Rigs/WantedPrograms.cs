using Fluidics.Files;
using Fluidics.Rigs;

namespace Fluidics.Elveflow;

internal sealed class WantedPrograms(DataTable source, IReadOnlyList<WantedProgram> programs) : WantedState
{
    public DataTable Source => source;

    public IReadOnlyList<WantedProgram> Programs => programs;

    public override IEnumerable<RigChange> Compare(FluidDevice device, CancellationToken cancel)
    {
        var center = (ControlCenter)device;
        var statuses = center.GetSequencerStatus(programs.Select(program => program.Channel), cancel);
        return programs.Select((program, index) => program.Compare(center, statuses[index], cancel)).OfType<RigChange>();
    }
}
