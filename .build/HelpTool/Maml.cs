using System.Xml.Linq;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Fluidics.HelpTool;

/// <summary>Cmdlet pages as the XML that Get-Help reads.</summary>
internal static class Maml
{
    /// <summary>What is left of 80 columns after the deepest indent of Get-Help.</summary>
    private const int Width = 71;

    private static readonly XNamespace Msh = "http://msh";
    private static readonly XNamespace Text = "http://schemas.microsoft.com/maml/2004/10";
    private static readonly XNamespace Command = "http://schemas.microsoft.com/maml/dev/command/2004/10";
    private static readonly XNamespace Dev = "http://schemas.microsoft.com/maml/dev/2004/10";

    public static XDocument From(IEnumerable<Section> pages) =>
        new(new XElement(Msh + "helpItems", new XAttribute("schema", "maml"), pages.Select(Page)));

    private static XElement Page(Section page)
    {
        var parameters = page["PARAMETERS"]
            .Children.Where(section => section.Title.StartsWith('-'))
            .ToDictionary(section => section.Title[1..], section => ParameterFacts.Read(page, section));
        var notes = Paragraphs(page["NOTES"]).ToList();
        return new XElement(
            Command + "command",
            new XAttribute(XNamespace.Xmlns + "maml", Text),
            new XAttribute(XNamespace.Xmlns + "command", Command),
            new XAttribute(XNamespace.Xmlns + "dev", Dev),
            new XElement(
                Command + "details",
                new XElement(Command + "name", page.Title),
                new XElement(Command + "verb", page.Title.Split('-')[0]),
                new XElement(Command + "noun", page.Title.Split('-')[^1]),
                new XElement(
                    Text + "description",
                    PlainText.Paragraphs(page["SYNOPSIS"].Prose, int.MaxValue).Select(Paragraph)
                )
            ),
            Description(page["DESCRIPTION"]),
            new XElement(
                Command + "syntax",
                page["SYNTAX"]
                    .Children.Select(set => new XElement(
                        Command + "syntaxItem",
                        new XElement(Text + "name", page.Title),
                        ParameterFacts
                            .InSet(parameters, set.Title.Replace(" (Default)", "", StringComparison.Ordinal))
                            .Select(one => Parameter(page, one.Name, one.Facts, [one.Use], isSyntax: true))
                    ))
            ),
            new XElement(
                Command + "parameters",
                parameters
                    .Where(one => !one.Value.DontShow)
                    .Select(one => Parameter(page, one.Key, one.Value, one.Value.ParameterSets, isSyntax: false))
            ),
            new XElement(
                Command + "inputTypes",
                page["INPUTS"]
                    .Children.Select(type => new XElement(Command + "inputType", Type(type.Title), Description(type)))
            ),
            new XElement(
                Command + "returnValues",
                page["OUTPUTS"]
                    .Children.Select(type => new XElement(Command + "returnValue", Type(type.Title), Description(type)))
            ),
            notes.Count == 0 ? null : new XElement(Text + "alertSet", new XElement(Text + "alert", notes)),
            new XElement(Command + "examples", page["EXAMPLES"].Children.Select(Example)),
            new XElement(
                Command + "relatedLinks",
                page["RELATED LINKS"]
                    .Blocks.SelectMany(block =>
                        block is LeafBlock leaf
                            ? leaf.Inline?.Descendants<LinkInline>() ?? []
                            : block.Descendants<LinkInline>()
                    )
                    .Select(Link)
            )
        );
    }

    private static XElement Parameter(
        Section page,
        string name,
        ParameterFacts facts,
        List<SetFacts> uses,
        bool isSyntax
    ) =>
        new(
            Command + "parameter",
            new XAttribute("required", uses.All(use => use.IsRequired)),
            new XAttribute("variableLength", facts.Type.EndsWith(']')),
            new XAttribute("globbing", facts.SupportsWildcards),
            new XAttribute(
                "pipelineInput",
                (uses.Any(use => use.ValueFromPipeline), uses.Any(use => use.ValueFromPipelineByPropertyName)) switch
                {
                    (true, true) => "True (ByValue, ByPropertyName)",
                    (true, false) => "True (ByValue)",
                    (false, true) => "True (ByPropertyName)",
                    _ => "False",
                }
            ),
            new XAttribute("position", uses.Find(use => use.Position != SetFacts.Named)?.Position ?? "named"),
            new XAttribute("aliases", facts.Aliases.Count == 0 ? "none" : string.Join(", ", facts.Aliases)),
            new XElement(Text + "name", name),
            isSyntax ? null : Description(page["PARAMETERS"][$"-{name}"]),
            facts.AcceptedValues.Count == 0
                ? null
                : new XElement(Command + "parameterValueGroup", facts.AcceptedValues.Select(Value)),
            facts.IsSwitch && isSyntax ? null : Value(facts.ShortType),
            Type(facts.Type),
            new XElement(
                Dev + "defaultValue",
                !string.IsNullOrEmpty(facts.DefaultValue) ? facts.DefaultValue
                    : facts.IsSwitch ? "False"
                    : "None"
            )
        );

    // Get-Help runs an introduction into the first line of the code, so all prose follows the code.
    private static XElement Example(Section example)
    {
        var code = example.Fence("powershell");
        return new XElement(
            Command + "example",
            new XElement(Text + "title", $"--- {example.Title.Replace("`", "", StringComparison.Ordinal)} ---"),
            new XElement(Dev + "code", code?.Lines.ToString()),
            new XElement(
                Dev + "remarks",
                PlainText
                    .Paragraphs(example.Blocks.Where(block => block != code), Width)
                    .Append("")
                    .Append("")
                    .Select(Paragraph)
            )
        );
    }

    private static XElement Link(LinkInline link) =>
        new(
            Text + "navigationLink",
            new XElement(Text + "linkText", PlainText.Of(link)),
            new XElement(
                Text + "uri",
                link.Url?.StartsWith("https://", StringComparison.Ordinal) == true ? link.Url : ""
            )
        );

    private static XElement Value(string value) =>
        new(
            Command + "parameterValue",
            new XAttribute("required", true),
            new XAttribute("variableLength", false),
            value
        );

    private static XElement Type(string name) => new(Dev + "type", new XElement(Text + "name", name));

    private static XElement Description(Section section) => new(Text + "description", Paragraphs(section));

    private static IEnumerable<XElement> Paragraphs(Section section) =>
        PlainText
            .Paragraphs(section.Prose, Width)
            .Select(Paragraph)
            .Concat(section.Children.SelectMany(child => Paragraphs(child).Prepend(Paragraph($"{child.Title}:"))));

    private static XElement Paragraph(string text) => new(Text + "para", text);
}
