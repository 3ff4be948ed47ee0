namespace Fluidics;

/// <summary>Argument checks, made before anything is sent.</summary>
internal static class Require
{
    public static FluidException Invalid(string reason) => new(FluidError.InvalidArgument, reason);

    public static int Range(int value, int min, int max, string what) =>
        value >= min && value <= max
            ? value
            : throw Invalid(FormattableString.Invariant($"{what} {value} is out of range. Give {min} to {max}."));

    public static TimeSpan Range(TimeSpan value, TimeSpan min, TimeSpan max, string what) =>
        value >= min && value <= max
            ? value
            : throw Invalid(
                $"{what} {Durations.Format(value)} is out of range. "
                    + $"Give {Durations.Format(min)} to {Durations.Format(max)}."
            );

    /// <summary>
    /// How many whole <paramref name="unit"/>s a duration is, for a device that counts in them. Nothing is rounded.
    /// </summary>
    public static long Whole(TimeSpan value, TimeSpan unit, string what) =>
        value.Ticks % unit.Ticks == 0
            ? value.Ticks / unit.Ticks
            : throw Invalid(
                $"{what} {Durations.Format(value)} is finer than the device counts. "
                    + $"Give a multiple of {Durations.Format(unit)}."
            );

    public static T Defined<T>(T value, string what)
        where T : struct, Enum => Enum.IsDefined(typeof(T), value) ? value : throw NotOneOf<T>(value.ToString(), what);

    /// <summary>Reads an enum by its whole name in any letter case. Numbers and abbreviations are refused.</summary>
    public static T Choice<T>(string text, string what)
        where T : struct, Enum
    {
        var name = Array.Find(Enum.GetNames(typeof(T)), known =>
            known.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase)
        );
        return name is null ? throw NotOneOf<T>(text, what) : (T)Enum.Parse(typeof(T), name);
    }

    /// <summary>A user's text as it may stand in a message: quoted, on one line and not too long.</summary>
    public static string Quote(string text)
    {
        const int Longest = 80;
        var shown = text.Take(Longest).Select(c => char.IsControl(c) ? Printable.Spell(c) : c.ToString());
        return $"'{string.Concat(shown)}{(text.Length > Longest ? "..." : "")}'";
    }

    private static FluidException NotOneOf<T>(string text, string what) =>
        Invalid($"{what} {Quote(text)} is not known. Give one of {string.Join(", ", Enum.GetNames(typeof(T)))}.");
}
