using Fluidics.Fluidra;

namespace Fluidics.Commands;

/// <summary>A change of where a valve answers. It always asks first.</summary>
public abstract class AmpvLocationCmdlet : ChangeCmdlet<Ampv>
{
    private protected AmpvLocationCmdlet()
    {
    }

    private protected Change Relocation(string description, string danger, Func<AmpvLocation> move)
    {
        AmpvLocation? location = null;
        void Run()
        {
            location = move();
            if (location.Pending is { } pending)
            {
                WriteWarning(pending);
            }
        }

        return new(description, Run) { Danger = danger, Report = () => location };
    }
}
