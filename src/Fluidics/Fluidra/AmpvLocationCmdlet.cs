using Fluidics.Fluidra;

namespace Fluidics.Commands;

/// <summary>A change of where a valve answers. It always asks first.</summary>
public abstract class AmpvLocationCmdlet : ChangeCmdlet<Ampv>
{
    private protected AmpvLocationCmdlet() { }

    private protected PlannedChange Relocation(string description, string danger, Func<AmpvLocation> move)
    {
        AmpvLocation? location = null;
        void Run()
        {
            location = move();
            if (location.Pending is { } pending)
            {
                Say(() => WriteWarning(pending));
            }
        }

        return new(description, Run, danger, isSetting: true) { Report = () => location };
    }
}
