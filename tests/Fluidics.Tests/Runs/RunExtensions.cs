using Fluidics.Runs;

namespace Fluidics.Tests.Runs;

internal static class RunExtensions
{
    /// <summary>Runs on this thread, and calls back for each row as it is confirmed.</summary>
    public static void Execute(this ProtocolRun run, Action<ProtocolResult> confirmed, CancellationToken cancel)
    {
        run.Happened += news =>
        {
            if (news is RowConfirmed { Row: var row })
            {
                confirmed(row);
            }
        };
        run.Execute(cancel);
    }
}
