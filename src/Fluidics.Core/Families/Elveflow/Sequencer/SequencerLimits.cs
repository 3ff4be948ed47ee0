using System.Text.RegularExpressions;

namespace Fluidics.Elveflow;

/// <summary>The bounds of the sequencer: the manual's, and ours where it states none.</summary>
internal static class SequencerLimits
{
    public const int Channels = 5;
    public const int Valves = 4;

    /// <summary>Twenty times the largest program in the manual's examples.</summary>
    public const int Steps = 10_000;

    /// <summary>A stored step has room for two real numbers, six integers and a text (SREAD).</summary>
    public const int Arguments = 9;

    public static IEnumerable<int> AllChannels => Enumerable.Range(0, Channels);

    public static int Channel(int channel) => Require.Range(channel, 0, Channels - 1, "Channel");

    /// <summary>NAMES holds ten characters, and the wire has no way to escape a separator.</summary>
    public static string Name(string name) =>
        Regex.IsMatch(name, @"\A[A-Za-z0-9_.+-]{1,10}\z")
            ? name
            : throw Require.Invalid(
                $"Name {Require.Quote(name)} does not fit the device. "
                    + "Give 1 to 10 characters: A to Z, digits, '_', '-', '+' or '.'."
            );

    /// <summary>Takes the steps, and stops reading as soon as there are too many.</summary>
    public static SequencerStep[] Bounded(IEnumerable<SequencerStep> steps) =>
        steps.Take(Steps + 1).ToArray() is { Length: <= Steps } all ? all : throw TooManySteps();

    public static FluidException TooManySteps() =>
        Require.Invalid(
            $"The program has more than {Steps} steps, which is the limit. "
                + "Repeat steps with a Goto, or spread them over several channels."
        );
}
