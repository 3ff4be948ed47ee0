using System.Text;

namespace Fluidics.Runs;

/// <summary>
/// Builds a page from interpolated markup. Every value put into it is escaped, so users' text stays text.
/// </summary>
internal sealed class Html
{
    private readonly StringBuilder _page = new();

    public void Add(FormattableString markup) =>
        _page
            .AppendFormat(
                System.Globalization.CultureInfo.InvariantCulture,
                markup.Format,
                Array.ConvertAll(markup.GetArguments(), Escape)
            )
            .Append('\n');

    /// <summary>A label that is shown whole where its mark has room for it, and else not at all.</summary>
    public void AddLabel(string text, string style = "") =>
        Add($"""<span class="fit {style}"><span>{text}</span></span>""");

    /// <summary>For the report's own style sheet only.</summary>
    public void AddStyle(string css) => _page.Append("<style>\n").Append(css).Append("\n</style>\n");

    public override string ToString() => _page.ToString();

    private static object Escape(object? value)
    {
        if (value is IFormattable)
        {
            return value;
        }

        var (text, escaped) = (value?.ToString() ?? "", new StringBuilder());
        for (var i = 0; i < text.Length; i++)
        {
            _ = text[i] switch
            {
                '<' => escaped.Append("&lt;"),
                '>' => escaped.Append("&gt;"),
                '&' => escaped.Append("&amp;"),
                '"' => escaped.Append("&quot;"),
                '\'' => escaped.Append("&#39;"),
                _ when char.IsSurrogatePair(text, i) => escaped.Append(text[i]).Append(text[++i]),
                var c when char.IsSurrogate(c) || (char.IsControl(c) && !char.IsWhiteSpace(c)) => escaped.Append(
                    '\uFFFD'
                ),
                var c => escaped.Append(c),
            };
        }

        return escaped.ToString();
    }
}
