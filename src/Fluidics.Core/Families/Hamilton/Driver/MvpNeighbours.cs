namespace Fluidics.Hamilton;

/// <summary>The units that are connected on one line.</summary>
internal static class MvpNeighbours
{
    public static void Join(Mvp unit)
    {
        var all = On(unit);
        lock (all)
        {
            all.RemoveAll(other => other == unit || other.State == DeviceState.Closed);
            all.Add(unit);
        }
    }

    /// <summary>
    /// One connection to each other unit that a broadcast reaches, and one that may write if there is one.
    /// </summary>
    public static Mvp[] Of(Mvp unit, MvpBroadcast group)
    {
        int GroupOf(Mvp member) => MvpFrames.FirstOf(member.Address!.Value, group);
        var all = On(unit);
        lock (all)
        {
            return
            [
                .. all.Where(other => other.State != DeviceState.Closed)
                    .Where(other => other.Address != unit.Address && GroupOf(other) == GroupOf(unit))
                    .OrderBy(other => other.ReadOnly)
                    .GroupBy(other => other.Address, (_, same) => same.First()),
            ];
        }
    }

    private static List<Mvp> On(Mvp unit) => unit.Link.Bus.Shared("MVP/4 connections", () => new List<Mvp>());
}
