using Markdig.Extensions.Tables;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Fluidics.HelpTool;

/// <summary>Markdown as a console shows it, without its marks.</summary>
internal static class PlainText
{
    /// <summary>
    /// One string a paragraph. Lines are wrapped here, because Get-Help cuts words in half in some cultures.
    /// </summary>
    public static IEnumerable<string> Paragraphs(IEnumerable<Block> blocks, int width, string codeMargin = "") =>
        blocks.SelectMany(block =>
            block switch
            {
                CodeBlock code => [Indent(code.Lines.ToString(), codeMargin)],
                ParagraphBlock paragraph => [Fill(Of(paragraph.Inline), width)],
                ListBlock list =>
                [
                    string.Join(
                        '\n',
                        list.Select(
                            (item, index) => Item(list.IsOrdered ? $"{index + 1}. " : "- ", (ListItemBlock)item, width)
                        )
                    ),
                ],
                Table table =>
                [
                    Tabulate(
                        [
                            .. table
                                .Cast<TableRow>()
                                .Select(row =>
                                    row.Cast<TableCell>()
                                        .Select(cell => string.Join(' ', Paragraphs(cell, int.MaxValue)))
                                        .ToArray()
                                ),
                        ],
                        width
                    ),
                ],
                ContainerBlock container => Paragraphs(container, width),
                _ => [],
            }
        );

    public static string Of(Inline? inline) =>
        inline switch
        {
            LiteralInline literal => literal.Content.ToString(),
            CodeInline code => code.Content,
            LineBreakInline => " ",
            HtmlEntityInline entity => entity.Transcoded.ToString(),
            HtmlInline html => html.Tag,
            AutolinkInline link => link.Url,
            ContainerInline container => string.Concat(container.Select(Of)),
            _ => "",
        };

    public static string Indent(string text, string margin) =>
        string.Join('\n', text.Split('\n').Select(line => (margin + line).TrimEnd()));

    public static IEnumerable<string> Wrap(IEnumerable<string> words, int width)
    {
        var line = "";
        foreach (var word in words)
        {
            if (line.Length > 0 && line.Length + 1 + word.Length > width)
            {
                yield return line;
                line = "";
            }

            line += line.Length > 0 ? $" {word}" : word;
        }

        yield return line;
    }

    private static string Fill(string text, int width) => string.Join('\n', Wrap(text.Split(' '), width));

    private static string Item(string bullet, ListItemBlock item, int width) =>
        bullet
        + Indent(string.Join('\n', Paragraphs(item, width - bullet.Length)), new string(' ', bullet.Length))
            .TrimStart();

    /// <summary>Columns where they fit, and otherwise a list with an item a row.</summary>
    private static string Tabulate(string[][] rows, int width)
    {
        var head = rows[0];
        var widths = head.Select((_, column) => rows.Max(row => row.ElementAtOrDefault(column)?.Length ?? 0) + 2)
            .ToArray();
        if (widths.Sum() <= width)
        {
            string[][] ruled = [head, [.. head.Select(title => new string('-', title.Length))], .. rows[1..]];
            return string.Join(
                '\n',
                ruled.Select(row => string.Concat(row.Zip(widths, (cell, size) => cell.PadRight(size))).TrimEnd())
            );
        }

        return string.Join(
            '\n',
            rows[1..]
                .Select(row =>
                {
                    var rest =
                        head.Length == 2
                            ? row[1..]
                            : row.Zip(head)
                                .Skip(1)
                                .Where(cell => cell.First.Length > 0)
                                .Select(cell => $"{cell.Second}: {cell.First.TrimEnd('.')}.");
                    return "- " + Indent(Fill($"{row[0]}: {string.Join(' ', rest)}", width - 2), "  ").TrimStart();
                })
        );
    }
}
