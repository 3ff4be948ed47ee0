using System.Text;

namespace Fluidics;

/// <summary>Keeps text from a file from acting on the terminal that shows it.</summary>
internal static class Printable
{
    /// <summary>
    /// The text with each control character spelled out, as in <c>\x1B</c>. Tabs stay, and every line end becomes a
    /// line feed.
    /// </summary>
    public static string Of(string text)
    {
        if (!HasCode(text))
        {
            return text;
        }

        var shown = new StringBuilder(text.Length + 8);
        foreach (var c in text.Replace("\r\n", "\n").Replace('\r', '\n'))
        {
            _ = IsCode(c) ? shown.Append(Spell(c)) : shown.Append(c);
        }

        return shown.ToString();
    }

    public static string Spell(char code) => "\\x" + Numbers.Format(code, "X2");

    public static bool HasCode(string text)
    {
        foreach (var c in text)
        {
            if (IsCode(c))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsCode(char c) => char.IsControl(c) && c is not ('\n' or '\t');
}
