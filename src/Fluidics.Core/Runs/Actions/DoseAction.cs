namespace Fluidics.Runs;

/// <summary>Selects a route, starts its feed, waits, and stops the feed.</summary>
/// <param name="start">For a feed with no Start of its own, these are the route's steps.</param>
internal sealed class DoseAction(Dose dose, Move[] select, Move[] start, Move[] stop)
    : RowAction([.. select, .. start, .. stop])
{
    private const string NotRestarted = "had not started its feed again";

    /// <summary>A stop that is confirmed within this time counts from the moment that it was sent.</summary>
    private static readonly TimeSpan PromptStop = TimeSpan.FromMilliseconds(200);

    public Dose Dose => dose;

    /// <summary>How many of the moves come before the time begins to count.</summary>
    public int Lead => select.Length + start.Length;

    /// <summary>That ends as the feed is started.</summary>
    public override bool IsHarmless => select.All(move => move.Change.IsRepeatable);

    private protected override TimeSpan FurtherTime { get; } =
        dose.Time + TimeOf([.. select, .. start, .. stop], change => change.ExchangeTime);

    public override void Run(RowRunner rows)
    {
        rows.Begin();
        rows.Moves.Flows.Prefer(dose.Route);
        var given = rows.Carried?.Given ?? TimeSpan.Zero;
        rows.Stage = given > TimeSpan.Zero ? NotRestarted : "had not started its feed";
        if (given < dose.Time)
        {
            rows.Moves.Borrow(start.Where(move => move.IsBorrowed));
        }

        // The rows below count on the route, even if nothing is left to give.
        var selectAgain = select.Where(move => move.Change.IsRepeatable);
        rows.Moves.Make(given > TimeSpan.Zero ? selectAgain : select);
        while (given < dose.Time)
        {
            if (!rows.Control.IsSuspendWanted)
            {
                given += Give(rows, given);
            }
            else if (rows.Holds.PauseDose(dose.Time - given))
            {
                break;
            }
            else
            {
                rows.Stage ??= NotRestarted;
                rows.Moves.Make(selectAgain);
            }
        }

        rows.Stage = "had not put back the speed after its dose";
        rows.Moves.GiveBack();
    }

    /// <returns>How long the feed ran, which is less than was left if the run is to be suspended.</returns>
    private TimeSpan Give(RowRunner rows, TimeSpan given)
    {
        var (moves, clock) = (rows.Moves, rows.Clock);
        rows.AnnounceFeed(given);
        moves.Make(start);
        var began = moves.LastConfirmed;
        var due = began + dose.Time - given;
        moves.Flows.BeginDose(dose, began);
        using var booking = stop.Length == 0 ? null : clock.BookLine(stop[0].Target.Device!, due);
        rows.Holds.HoldDose(due);

        var sent = clock.Now;
        moves.Make(stop);
        var isPrompt = clock.Now - sent <= PromptStop + TimeOf(stop, change => change.ExpectedTime);
        var ended = isPrompt ? sent : clock.Now;
        rows.FeedStopped(moves.Flows.EndDose(ended), ended - due);
        return ended - began;
    }
}
