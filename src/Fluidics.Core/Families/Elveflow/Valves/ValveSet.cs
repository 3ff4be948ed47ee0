using System.Text.RegularExpressions;

namespace Fluidics.Elveflow;

/// <summary>Some valves of one device. Bit 0 is valve 1, whatever order the device's register has.</summary>
internal readonly record struct ValveSet(int Bits)
{
    public bool IsEmpty => Bits == 0;

    public IEnumerable<int> Valves => Enumerable.Range(1, 16).Where(Contains);

    public static ValveSet Of(IEnumerable<int> valves, int count) =>
        new(valves.Aggregate(0, (bits, valve) => bits | (1 << (Require.Range(valve, 1, count, "Valve") - 1))));

    public static ValveSet First(int count) => new((1 << count) - 1);

    /// <summary>
    /// Reads a list as people write it: <c>1 4</c>, <c>1,4</c>, <c>1-4</c>, names, <c>all</c> or <c>none</c>.
    /// </summary>
    public static ValveSet Parse(string text, int count, Labels labels)
    {
        text = text.Trim();
        if (labels.Find(text) is null && text.ToUpperInvariant() is "ALL" or "NONE")
        {
            return text.Length == 3 ? First(count) : default;
        }

        if (
            labels.Find(text) is null
            && Regex.IsMatch(
                text,
                @"\A(?:[0-9]+[/.]\s?[0-9]+.*|[0-9]+-[0-9]+-[0-9]+.*|0[0-9]-[0-9]+|[0-9]+-0[0-9]"
                    + @"|[0-9]+[-.]\s?\p{L}{3,4}\.?(?:-[0-9]+)?|\p{L}{3}-[0-9]+|[34][0-9]{4})\z"
            )
        )
        {
            throw Require.Invalid(
                $"Valve {Require.Quote(text)} looks like a list that a spreadsheet turned into a date or "
                    + "a decimal number. Format the cell as text, or write the valves with spaces, such as 1 4."
            );
        }

        return Of(ValveListText.Items(text, labels).SelectMany(item => Expand(item, count, labels)), count);
    }

    public bool Contains(int valve) => (Bits & (1 << (valve - 1))) != 0;

    public ValveSet With(ValveSet other) => new(Bits | other.Bits);

    public ValveSet Without(ValveSet other) => new(Bits & ~other.Bits);

    public ValveSet Within(ValveSet other) => new(Bits & other.Bits);

    /// <summary>The same bits in the other order.</summary>
    public ValveSet Mirror(int count) => Of(Valves.Select(valve => count + 1 - valve), count);

    public override string ToString() => IsEmpty ? "none" : string.Join(", ", Valves);

    private static IEnumerable<int> Expand(string word, int count, Labels labels)
    {
        if (word.Length == 0)
        {
            throw Require.Invalid(
                $"A valve is missing from the list. Give valves 1 to {count}, such as 1 4 or 1-4, or all, or none."
            );
        }

        if (
            labels.Find(word) is not null
            || word.Split('-') is not [var from, var to]
            || !Numbers.TryParseDigits(from, out var first)
            || !Numbers.TryParseDigits(to, out var last)
        )
        {
            return [labels.Resolve(word, count, "Valve")];
        }

        return Require.Range(first, 1, count, "Valve") <= Require.Range(last, 1, count, "Valve")
            ? Enumerable.Range(first, last - first + 1)
            : throw Require.Invalid($"Valves {Require.Quote(word)} run backwards. Write {last}-{first}.");
    }
}
