using System.IO.Enumeration;
using System.Text.RegularExpressions;

namespace Fluidics.HelpTool;

/// <summary>
/// Writes a cmdlet's page: syntax and fences from the compiled cmdlet, prose from the page as it stands.
/// </summary>
internal sealed partial class PageWriter(CompiledCmdlet cmdlet, Section old)
{
    public const string HelpFile = "Fluidics.dll-Help.xml";
    private const int Width = 100;

    private static readonly Section Shared = Section.Read(
        Path.Combine(AppContext.BaseDirectory, "SharedParameters.md")
    );

    /// <summary>The pages that are missing or differ from their cmdlets, with the text that they should have.</summary>
    public static List<(string Path, string Text)> StalePages(string assembly, string folder, string filter)
    {
        Directory.CreateDirectory(folder);
        var cmdlets = CompiledCmdlet
            .In(assembly)
            .Where(cmdlet =>
                filter.Split(',').Any(pattern => FileSystemName.MatchesSimpleExpression(pattern.Trim(), cmdlet.Name))
            )
            .ToList();
        return cmdlets.Count == 0
            ? throw new InvalidDataException(
                $"No cmdlet matches '{filter}'. Give names or wildcards, such as Get-MvpStatus,*-Ampv*."
            )
            :
            [
                .. from cmdlet in cmdlets
                let path = Path.Combine(folder, $"{cmdlet.Name}.md")
                let text = new PageWriter(cmdlet, File.Exists(path) ? Section.Read(path) : Section.Empty).Write()
                where !File.Exists(path) || File.ReadAllText(path).ReplaceLineEndings("\n") != text
                select (path, text),
            ];
    }

    [GeneratedRegex(@"(?<=^ms\.date: ).+", RegexOptions.Multiline)]
    private static partial Regex Date();

    [GeneratedRegex(@"^Properties: `[^.]+\.", RegexOptions.Multiline)]
    private static partial Regex PropertyList();

    private static string Or(string text, string otherwise) => text.Length > 0 ? text : otherwise;

    private static string Usage(string name, ParameterFacts facts, SetFacts use)
    {
        var usage =
            facts.IsSwitch ? $"-{name}"
            : use.Position == SetFacts.Named ? $"-{name} <{facts.ShortType}>"
            : $"[-{name}] <{facts.ShortType}>";
        return use.IsRequired ? usage : $"[{usage}]";
    }

    private string Write() => string.Join("\n\n", Parts().Where(part => part.Length > 0)) + "\n";

    private string[] Parts() =>
        [
            $"""
                ---
                document type: cmdlet
                external help file: {HelpFile}
                HelpUri: ''
                Locale: en-US
                Module Name: Fluidics
                ms.date: {Or(Date().Match(old.FrontMatter).Value, $"{DateTime.UtcNow:MM/dd/yyyy}")}
                PlatyPS schema version: 2024-05-01
                title: {cmdlet.Name}
                ---
                """,
            $"# {cmdlet.Name}",
            .. Kept("SYNOPSIS", "{{ One sentence }}"),
            "## SYNTAX",
            .. cmdlet.Sets.Select(Syntax),
            "## ALIASES",
            cmdlet.Aliases.Length == 0 ? "None." : string.Join(", ", cmdlet.Aliases),
            .. Kept("DESCRIPTION", "{{ What it does, what it confirms, and how it fails }}"),
            .. Kept("EXAMPLES", "### Example 1: {{ Title }}\n\n```powershell\n{{ Code }}\n```"),
            "## PARAMETERS",
            .. cmdlet.Parameters.SelectMany(parameter => Parameter($"-{parameter.Key}", parameter.Value)),
            "### CommonParameters",
            Shared["CommonParameters"].Markdown,
            "## INPUTS",
            .. Inputs(),
            "## OUTPUTS",
            .. Outputs(),
            .. Kept("NOTES", ""),
            .. Kept("RELATED LINKS", "- [about_Fluidics](../about/about_Fluidics.md)"),
        ];

    private string[] Kept(string title, string placeholder) =>
        [$"## {title}", Or(old[title].WholeMarkdown, placeholder)];

    private string Syntax(string set)
    {
        string[] words =
        [
            cmdlet.Name,
            .. ParameterFacts.InSet(cmdlet.Parameters, set).Select(one => Usage(one.Name, one.Facts, one.Use)),
            "[<CommonParameters>]",
        ];
        return $"### {set}{(set == cmdlet.DefaultSet ? " (Default)" : "")}\n\n"
            + $"```\n{string.Join("\n ", PlainText.Wrap(words, Width))}\n```";
    }

    private string[] Parameter(string title, ParameterFacts facts)
    {
        var before = old["PARAMETERS"][title];
        facts.DefaultValue = ParameterFacts.Read(old, before).DefaultValue ?? "";
        return
        [
            $"### {title}",
            Or(before.Markdown, Or(Shared[title].Markdown, "{{ What it means, its range and its default }}")),
            $"```yaml\n{facts.ToYaml()}\n```",
        ];
    }

    private IEnumerable<string> Inputs() =>
        cmdlet
            .Parameters.Where(parameter => parameter.Value.ParameterSets.Any(set => set.ValueFromPipeline))
            .Select(parameter => (parameter.Value.Type, Usual: Shared[$"Piped to -{parameter.Key}"].Markdown))
            .Concat(
                cmdlet
                    .Parameters.Values.SelectMany(facts => facts.ParameterSets)
                    .Where(set => set.ValueFromPipelineByPropertyName)
                    .Select(_ =>
                        (
                            Type: "System.Management.Automation.PSObject",
                            Usual: Shared["Piped by property name"].Markdown
                        )
                    )
            )
            .DistinctBy(input => input.Type)
            .SelectMany(input => new[] { $"### {input.Type}", Or(old["INPUTS"][input.Type].Markdown, input.Usual) })
            .DefaultIfEmpty("### None");

    private IEnumerable<string> Outputs() =>
        cmdlet
            .Outputs.SelectMany(output =>
                new[]
                {
                    $"### {output.Type}",
                    PropertyList().Replace(old["OUTPUTS"][output.Type].Markdown, "").Trim(),
                    output.Properties.Length == 0
                        ? ""
                        : string.Join(
                            '\n',
                            PlainText.Wrap($"Properties: `{string.Join("`, `", output.Properties)}`.".Split(' '), Width)
                        ),
                }
            )
            .DefaultIfEmpty("### None");
}
