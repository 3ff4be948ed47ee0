using Fluidics.Rigs;

namespace Fluidics.Runs;

/// <summary>How a protocol's rows have left the parts of its devices. It knows nothing else, and does no I/O.</summary>
internal sealed class PartModel
{
    private readonly Dictionary<string, Unit> _units = new(StringComparer.OrdinalIgnoreCase);
    private long _count;

    /// <summary>Every state, in the order in which the parts came to be so.</summary>
    public List<(RunTarget Target, PartState State)> All =>
        [
            .. _units
                .Values.SelectMany(unit => unit.Parts.Values.Select(part => (unit.Target, part.State, part.Order)))
                .OrderBy(part => part.Order)
                .Select(part => (part.Target, part.State)),
        ];

    public void Take(Move move)
    {
        if (move.Change.MayMoveAnything || move.Change.StartsProgram)
        {
            _units.Remove(move.Target.Name);
        }
        else
        {
            Set(move.Target, move.Change.Result);
        }
    }

    /// <summary>Takes what a whole row leaves behind.</summary>
    public void Take(RowAction action)
    {
        foreach (var move in action.Moves.Where(move => !move.IsBorrowed))
        {
            Take(move);
        }
    }

    public void Set(RunTarget target, IReadOnlyList<PartState> states)
    {
        var (catalog, parts) = (target.Family.Parts, UnitOf(target).Parts);
        for (var index = 0; index < states.Count; index++)
        {
            var state = states[index];
            if (catalog.HasOtherNames(state.Part))
            {
                var twins = parts.Keys.Where(part => part != state.Part && catalog.IsSamePart(part, state.Part));
                twins.ToList().ForEach(twin => parts.Remove(twin));
            }

            if (!parts.TryGetValue(state.Part, out var before) || before.State != state)
            {
                parts[state.Part] = (state, ++_count);
            }
        }
    }

    /// <summary>Null for a part that no row has set.</summary>
    public PartState? Find(string device, string part) =>
        !_units.TryGetValue(device, out var unit) ? null
        : unit.Parts.TryGetValue(part, out var known) ? known.State
        : unit.Target.Family.Parts is var catalog && catalog.HasOtherNames(part)
            ? catalog.Find(unit.Parts.Values.Select(other => other.State), part)
        : null;

    public bool HasAll(IReadOnlyList<DevicePart> states)
    {
        for (var index = 0; index < states.Count; index++)
        {
            if (Find(states[index].Device, states[index].State.Part)?.State != states[index].State.State)
            {
                return false;
            }
        }

        return true;
    }

    private Unit UnitOf(RunTarget target) =>
        _units.TryGetValue(target.Name, out var unit) ? unit : _units[target.Name] = new Unit(target, []);

    private sealed record Unit(RunTarget Target, Dictionary<string, (PartState State, long Order)> Parts);
}
