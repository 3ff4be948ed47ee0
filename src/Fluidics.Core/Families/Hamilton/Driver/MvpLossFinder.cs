namespace Fluidics.Hamilton;

/// <summary>
/// Finds out for a run whether a unit still is as its rows have left it. A row's part state does not tell all of
/// that: the outputs, or the position under a later string that turns nothing.
/// </summary>
internal sealed class MvpLossFinder(MvpChannel channel, MvpReader reader, MvpTypeKeeper typeKeeper)
{
    /// <summary>Notes what a confirmed change has set, if it is a run's.</summary>
    public void Note(MvpEffects effects, ChangeSource source)
    {
        if (source.Holder is { } run)
        {
            channel.Memory.Held = channel.Memory.Held.With(effects, run, channel.Starts);
        }
    }

    /// <summary>
    /// The same for commands that are not known here. The unit is asked whether they leave it initialized.
    /// </summary>
    public void NoteResultOfProgram(ChangeSource source)
    {
        if (source.Holder is { } run)
        {
            var isInitialized = reader.IsInitialized(source.Cancel) ?? !channel.IsKnownUninitialized;
            channel.Memory.Held = new MvpHeldState(run, isInitialized, Starts: channel.Starts);
        }
    }

    public IEnumerable<(PartState Expected, string Finding)> Find(
        IReadOnlyList<PartState> expected,
        CancellationToken cancel
    )
    {
        // One damaged reply must not end a run.
        return Compare(cancel) is not null && Compare(cancel) is { } finding ? [(expected[0], finding)] : [];
    }

    private string? Compare(CancellationToken cancel)
    {
        var held = channel.Memory.Held;
        if (held.IsEmpty)
        {
            return null;
        }

        if (!channel.CanAsk(MvpQuery.Position))
        {
            channel.Ask(MvpQuery.Status, cancel);
            return held.Starts == channel.Starts ? null : "The unit has restarted";
        }

        bool Differs(MvpQuery query, int value) =>
            reader.Ask(query, cancel) is { IsRefusedQuery: false } found && found.Number != value;

        if (held.IsInitialized && reader.IsInitialized(cancel) == false)
        {
            return "The valve is no longer initialized";
        }

        if (held.Outputs is { } outputs && Differs(MvpQuery.Outputs, outputs))
        {
            return $"The outputs are no longer {outputs}";
        }

        return held.Move is not { } move ? null
            : Differs(move.ReadBack, move.Value) ? $"The valve has left {move.Place(move.Value)}"
            : typeKeeper.FindLoss(cancel);
    }
}
