namespace Fluidics;

/// <summary>
/// A rule over the parts of a rig: while all of some states hold, all of some others must. It does no I/O, so the
/// check of a protocol and the guard of a cmdlet judge alike.
/// </summary>
/// <param name="Required">Empty for states that must never hold together.</param>
internal sealed record Interlock(IReadOnlyList<Condition> While, IReadOnlyList<Condition> Required)
{
    public IEnumerable<Condition> Conditions => While.Concat(Required);

    /// <summary>Whether a change could take away a state that is required.</summary>
    public bool IsUndermined(string device, IReadOnlyList<PartState> visits) => MayBe(false, Required, device, visits);

    /// <summary>Whether a change could break the rule, going by the change alone.</summary>
    public bool IsAtStake(string device, IReadOnlyList<PartState> visits) =>
        (MayBe(true, While, device, visits) || IsUndermined(device, visits))
        && !While.Any(condition => condition.IsMoved(device, visits, out var holds) && holds == false);

    /// <summary>Null if the change keeps the rule. What is not known counts against the change.</summary>
    /// <param name="holdsNow">
    /// Looks at a part that the change does not move. It is asked no more than is needed.
    /// </param>
    public InterlockBreach? Judge(string device, IReadOnlyList<PartState> visits, Func<Condition, bool?> holdsNow)
    {
        if (!IsAtStake(device, visits))
        {
            return null;
        }

        var held = new List<(Condition Condition, bool? Holds)>();
        foreach (var condition in While.Where(condition => !condition.IsMoved(device, visits, out _)))
        {
            held.Add((condition, holdsNow(condition)));
            if (held[held.Count - 1].Holds == false)
            {
                return null;
            }
        }

        var unknown = held.Find(state => state.Holds is null).Condition;
        if (Required.Count == 0 || IsUndermined(device, visits))
        {
            return new InterlockBreach(this, unknown, held.FirstOrDefault().Condition, null);
        }

        var missing = Required
            .Where(condition => !condition.IsMoved(device, visits, out _))
            .Select(condition => (Condition: condition, Holds: holdsNow(condition)))
            .Where(state => state.Holds != true)
            .OrderBy(state => state.Holds is null)
            .FirstOrDefault();
        return missing.Condition is null
            ? null
            : new InterlockBreach(
                this,
                unknown ?? (missing.Holds is null ? missing.Condition : null),
                null,
                missing.Condition
            );
    }

    public override string ToString() =>
        Required.Count == 0 ? $"never {Join(While)}" : $"while {Join(While)}, require {Join(Required)}";

    private static string Join(IEnumerable<Condition> conditions) =>
        string.Join(" and ", conditions.Select(condition => condition.Text).Distinct());

    private static bool MayBe(
        bool value,
        IReadOnlyList<Condition> conditions,
        string device,
        IReadOnlyList<PartState> visits
    )
    {
        for (var index = 0; index < conditions.Count; index++)
        {
            if (conditions[index].IsMoved(device, visits, out var holds) && holds != !value)
            {
                return true;
            }
        }

        return false;
    }
}
