namespace Fluidics;

/// <summary>Holds the connected devices of one rig to its interlocks. It asks the devices how they stand.</summary>
internal sealed class InterlockGuard(IReadOnlyList<Interlock> interlocks, RigMembers members)
{
    // Changes that have been let through and have not ended. Two that pass alone may not pass together.
    private readonly List<Claim> _claims = [];

    public IReadOnlyList<Interlock> Interlocks => interlocks;

    public RigMembers Members => members;

    /// <summary>The parts that the interlocks name.</summary>
    public IEnumerable<(string Device, string Part)> Watched =>
        interlocks.SelectMany(rule => rule.Conditions).Select(condition => (condition.Device, condition.State.Part));

    /// <summary>
    /// Throws <see cref="FluidError.Interlock"/> for a change that would break a rule. One that passes counts as under
    /// way until the result is disposed.
    /// </summary>
    public IDisposable? Admit(Change change, FluidDevice device, CancellationToken cancel)
    {
        var visits = change.Visits;
        if (members.NameOf(device) is not { } name || !interlocks.Any(rule => rule.IsAtStake(name, visits)))
        {
            return null;
        }

        var claim = new Claim(name, visits);
        Claim[] earlier;
        lock (_claims)
        {
            earlier = [.. _claims];
            _claims.Add(claim);
        }

        var release = new Undo(() => Release(claim));
        try
        {
            var look = new PartSurvey(Watched, other => members[other], cancel);
            bool? HoldsNow(Condition condition) =>
                Blur(condition, condition.HoldsFor(look.At(condition.Device, condition.State.Part)), earlier);
            return
                interlocks.Select(rule => rule.Judge(name, visits, HoldsNow)).OfType<InterlockBreach>().FirstOrDefault()
                    is { } breach
                ? throw Refusal(change, device, breach, look)
                : release;
        }
        catch
        {
            release.Dispose();
            throw;
        }
    }

    /// <summary>Whether a state may hold, going by what was last sent. Nothing is asked.</summary>
    public bool MayHold(Condition condition)
    {
        var known = members[condition.Device]?.Link.Shared.Parts.Known ?? [];
        lock (_claims)
        {
            return Blur(condition, condition.HoldsFor(condition.Parts.Find(known, condition.State.Part)), _claims)
                != false;
        }
    }

    /// <summary>What the user can do about a breach that this look at the devices has shown.</summary>
    public string Advise(InterlockBreach breach, PartSurvey look) =>
        breach.Unknown switch
        {
            { Device: var other } when members[other] is null =>
                $"{other} is not connected, so its state is not known. Run Connect-FluidRig again.",
            { Device: var other } when look.FailureOf(other) is { } failure =>
                $"{other} could not be read. {failure.Reason}",
            _ => breach.Advice,
        };

    /// <summary>A part that is on its way to another state is in neither.</summary>
    private static bool? Blur(Condition condition, bool? holds, IEnumerable<Claim> claims) =>
        claims.Any(claim => condition.IsMoved(claim.Device, claim.Visits, out var then) && then != holds)
            ? null
            : holds;

    private FluidException Refusal(Change change, FluidDevice device, InterlockBreach breach, PartSurvey look) =>
        device.Link.Fail(
            FluidError.Interlock,
            $"\"{change.Describe(device)}\" would break the interlock \"{breach.Interlock}\", so it was not sent. "
                + Advise(breach, look)
        );

    private void Release(Claim claim)
    {
        lock (_claims)
        {
            _claims.Remove(claim);
        }
    }

    private sealed class Claim(string device, IReadOnlyList<PartState> visits)
    {
        public string Device => device;

        public IReadOnlyList<PartState> Visits => visits;
    }
}
