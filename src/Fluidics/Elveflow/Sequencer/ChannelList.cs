using Fluidics.Elveflow;

namespace Fluidics.Commands;

internal static class ChannelList
{
    /// <summary>
    /// The channels that -Channel names, as numbers or as ranges such as 0..2. Left out, it is channel 0 or all five.
    /// </summary>
    public static int[] Read(Number[]? given, bool allByDefault = false) =>
        given is null
            ? [.. SequencerLimits.AllChannels.Take(allByDefault ? SequencerLimits.Channels : 1)]
            : [.. given.SelectMany(item => Expand(item.ToString())).Distinct()];

    /// <summary>
    /// -Channel, unless a piped module bound it: that Channel is the connector that the module is plugged into.
    /// </summary>
    /// <param name="isGiven">Whether it is on the command line.</param>
    public static Number[]? Meant(Number[]? channel, bool isGiven, PSObject[]? device) =>
        !isGiven && device is [{ BaseObject: ControlCenterModule }] ? null : channel;

    public static int? One(Number? given) => given is null ? null : SequencerLimits.Channel(given.ToInteger("Channel"));

    public static string Describe(int[] channels) =>
        channels.Length == 0
            ? "no channel"
            : $"sequencer {(channels.Length == 1 ? "channel" : "channels")} {string.Join(", ", channels)}";

    private static IEnumerable<int> Expand(string text)
    {
        int[] ends =
        [
            .. text.Split([".."], 2, StringSplitOptions.None)
                .Select(end => SequencerLimits.Channel(Numbers.ParseInteger(end, "Channel"))),
        ];
        return Enumerable.Range(ends.Min(), ends.Max() - ends.Min() + 1);
    }
}
