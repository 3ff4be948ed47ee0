using Fluidics.Lines;
using Fluidics.Timing;

namespace Fluidics.Hamilton;

/// <summary>Brings to an end what would wait for ever in a rehearsal, where nobody works a unit's inputs.</summary>
internal static class MvpRehearsal
{
    public const string HaltNotice =
        "This is a rehearsal, so each halt (H) gets its signal at once. A real unit waits for its input.";

    /// <summary>How long an endless program is rehearsed: in time that skips, and in real time.</summary>
    private static readonly (TimeSpan Skipped, TimeSpan Real) Longest = (
        TimeSpan.FromHours(6),
        TimeSpan.FromMinutes(1)
    );

    public static bool IsOn(DeviceLink link) => link.Bus.Port.Endpoint is IRehearsalPort { IsRehearsing: true };

    /// <summary>The terms for a wait that has no end of its own. They change only in a rehearsal.</summary>
    public static WaitOptions? SeeThrough(DeviceLink link, WaitOptions? wait)
    {
        if (wait?.Timeout is not null || !IsOn(link))
        {
            return wait;
        }

        var (port, began) = ((IRehearsalPort)link.Bus.Port.Endpoint, Clock.System.Now);
        void Look(WaitProgress progress)
        {
            wait?.Progress?.Invoke(progress);
            var isOverdue = link.Clock.IsSkipping
                ? progress.Elapsed > Longest.Skipped
                : Clock.System.Now - began > Longest.Real;
            if (!port.HelpAlong(link.Options.Address) && isOverdue)
            {
                throw link.Fail(
                    FluidError.MoveTimeout,
                    "The unit's commands repeat for ever, so the rehearsal waits no longer. "
                        + "Give their loop a count, or start them with -NoWait."
                );
            }
        }

        return new WaitOptions { Progress = Look };
    }
}
