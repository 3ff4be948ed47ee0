using Markdig;
using Markdig.Extensions.Yaml;
using Markdig.Syntax;

namespace Fluidics.HelpTool;

/// <summary>A heading of a Markdown page, the blocks under it, and its subsections.</summary>
internal sealed class Section(string title, int level, string source)
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder()
        .UseYamlFrontMatter()
        .UsePipeTables()
        .Build();

    public string Title => title;

    public int Level => level;

    public string FrontMatter { get; private set; } = "";

    public List<Block> Blocks { get; } = [];

    public List<Section> Children { get; } = [];

    /// <summary>The blocks that are kept by hand: all but a parameter's fence.</summary>
    public IEnumerable<Block> Prose => Blocks.Where(block => block != Fence("yaml"));

    /// <summary>The prose as it was typed.</summary>
    public string Markdown => string.Join("\n\n", Prose.Select(SourceOf));

    /// <summary>The prose as it was typed, subsections included.</summary>
    public string WholeMarkdown =>
        string.Join(
                "\n\n",
                Children
                    .Select(child => $"{new string('#', child.Level)} {child.Title}\n\n{child.WholeMarkdown}".Trim())
                    .Prepend(Markdown)
            )
            .Trim();

    /// <summary>The subsection of that title, or an empty one.</summary>
    public Section this[string child] =>
        Children.Find(section => section.Title.Equals(child, StringComparison.OrdinalIgnoreCase)) ?? Empty;

    public static Section Empty => new("", 0, "");

    /// <summary>The page's H1, which holds the rest.</summary>
    public static Section Read(string path)
    {
        var text = File.ReadAllText(path).ReplaceLineEndings("\n");
        var root = Empty;
        var open = new Stack<Section>([root]);
        foreach (var block in Markdig.Markdown.Parse(text, Pipeline))
        {
            if (block is HeadingBlock heading)
            {
                while (open.Peek().Level >= heading.Level)
                {
                    open.Pop();
                }

                var section = new Section(
                    text[heading.Span.Start..(heading.Span.End + 1)].TrimStart('#').Trim(),
                    heading.Level,
                    text
                );
                open.Peek().Children.Add(section);
                open.Push(section);
            }
            else if (block is not LinkReferenceDefinitionGroup)
            {
                open.Peek().Blocks.Add(block);
            }
        }

        var page = root.Children is [{ Level: 1 } only]
            ? only
            : throw new InvalidDataException($"{path} needs exactly one '# Title' heading.");
        page.FrontMatter = root.Blocks.OfType<YamlFrontMatterBlock>().FirstOrDefault()?.Lines.ToString() ?? "";
        return page;
    }

    public FencedCodeBlock? Fence(string language) =>
        Blocks
            .OfType<FencedCodeBlock>()
            .FirstOrDefault(fence => fence.Info == language && string.IsNullOrEmpty(fence.Arguments));

    // Whole lines, up to where the next block begins: the span of a table or a list can fall short of its text.
    private string SourceOf(Block block)
    {
        var next = block
            .Parent!.SkipWhile(other => other != block)
            .Skip(1)
            .FirstOrDefault(other => other is not LinkReferenceDefinitionGroup);
        return source[LineStart(block)..(next is null ? source.Length : LineStart(next))].TrimEnd();
    }

    private int LineStart(Block block) => source.LastIndexOf('\n', block.Span.Start) + 1;
}
