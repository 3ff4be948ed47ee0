namespace Fluidics.Hamilton;

/// <summary>
/// Keeps a unit at the valve type that the user wants. A restart gives it the type of its DIP switches, under which
/// the same position number is another port, and nothing tells of a restart while the port stays open.
/// </summary>
internal sealed class MvpTypeKeeper(DeviceLink link, MvpChannel channel, MvpReader reader)
{
    private readonly Wish _wish = link.Shared.Remembered<Wish>();

    /// <summary>The type that was set or taken from a rig, whichever came last. Null if there is none.</summary>
    public MvpValveType? Wanted => _wish.Type;

    public static string CommandFor(MvpValveType type) => $"h{MvpFactor.ValveType + (int)type}";

    public void Want(MvpValveType type) => (_wish.Type, _wish.ConfirmedAtStart) = (type, null);

    /// <summary>A phrase for how the unit has lost the wanted type. Null if it has not, or does not tell.</summary>
    public string? FindLoss(CancellationToken cancel) => Look(cancel).Loss;

    /// <summary>The same in brief, by a status that was just read. It sends nothing.</summary>
    public string? LossIn(MvpStatus status) =>
        Wanted is not { } wanted ? null
        : !channel.CanAsk(MvpQuery.ValveType)
            ? (_wish.ConfirmedAtStart == channel.Starts ? null : $"may have lost the valve type {wanted}")
        : status.ValveType is { } found && found != wanted ? $"valve type {found} in place of {wanted}"
        : null;

    /// <summary>
    /// Makes a job that turns the valve do so under the wanted type. The type goes into the same string, so that no
    /// restart can come between the two.
    /// </summary>
    public MvpJob Protect(MvpJob job, Action<string> warn, CancellationToken cancel)
    {
        if (Wanted is not { } wanted)
        {
            return job;
        }

        var (isReadable, loss) = Look(cancel);
        if (loss is not null)
        {
            warn($"{loss}, so {wanted} is set first. DIP switches 4 to 6 give the type after each restart.");
        }

        // A unit that restarts just before it gets the string refuses all turns but this one.
        if (loss is null && !(job.Initializes && isReadable))
        {
            return job;
        }

        var start = channel.Starts;
        void Confirm(CancellationToken later)
        {
            job.Confirm?.Invoke(later);
            _wish.ConfirmedAtStart = start;
        }

        return job with
        {
            Command = CommandFor(wanted) + job.Command,
            Confirm = Confirm,
        };
    }

    /// <summary>Has the job confirm at its end that the unit has the wanted type.</summary>
    public MvpJob ThenConfirm(MvpJob job)
    {
        var start = channel.Starts;
        void Confirm(CancellationToken cancel)
        {
            job.Confirm?.Invoke(cancel);
            _wish.ConfirmedAtStart = start;
            if (FindLoss(cancel) is { } loss)
            {
                throw link.Fail(
                    FluidError.VerifyFailed,
                    $"{loss}, so the valve may be at another port. Check its power, then run Initialize-Mvp."
                );
            }
        }

        return job with
        {
            Confirm = Confirm,
        };
    }

    private (bool IsReadable, string? Loss) Look(CancellationToken cancel)
    {
        if (Wanted is not { } wanted)
        {
            return default;
        }

        if (!channel.CanAsk(MvpQuery.ValveType))
        {
            // Any exchange brings a restart to light, since the unit asks to boot.
            channel.Ask(MvpQuery.Status, cancel);
            var holds = _wish.ConfirmedAtStart == channel.Starts;
            return (false, holds ? null : $"The unit may have lost its valve type {wanted} in a restart");
        }

        return reader.Ask(MvpQuery.ValveType, cancel) switch
        {
            { IsRefusedQuery: true } => default,
            { Number: null } => (true, $"The unit has restarted, and does not tell whether its valve type is {wanted}"),
            { Number: { } found } when found != (int)wanted => (
                true,
                $"The unit has the valve type {(MvpValveType)found} in place of {wanted}"
            ),
            _ => (true, null),
        };
    }

    private sealed class Wish
    {
        public MvpValveType? Type { get; set; }

        /// <summary>
        /// For a protocol that cannot ask: the count of the unit's starts when the type was last set.
        /// </summary>
        public int? ConfirmedAtStart { get; set; }
    }
}
