namespace Fluidics.Runs;

/// <summary>One change to one device, as part of a row.</summary>
internal sealed class Move(RunTarget target, Change change)
{
    public RunTarget Target => target;

    public Change Change => change;

    /// <summary>Whether it is left out when the device shows that it holds already.</summary>
    public bool IsSkippable { get; init; }

    /// <summary>Whether what it sets is put back at the end of its row.</summary>
    public bool IsBorrowed { get; init; }

    /// <summary>Whether the device shows all that the move would set. It only reads.</summary>
    public bool IsMade(CancellationToken cancel)
    {
        var (parts, wanted) = (target.Family.Parts, change.Result);
        var isPlain = change.IsRepeatable && change.Visits.All(wanted.Contains);
        return isPlain
            && wanted.All(state => parts.CanAsk(state.Part) && parts.StepTo(state) is not null)
            && target.Device!.ReadParts(wanted.Select(state => state.Part), cancel) is var found
            && wanted.All(state => parts.Find(found, state.Part)?.State == state.State);
    }
}
