namespace Fluidics.HelpTool;

/// <summary>An about topic as the text file that Get-Help prints, 80 columns wide.</summary>
internal static class AboutTopic
{
    private const string Margin = "    ";
    private const int Width = 75;

    // Get-Help takes the fifth line as the synopsis, so the short description follows its heading at once.
    public static string From(Section topic) =>
        $"TOPIC\n{Margin}{topic.Title}\n\n{string.Concat(topic.Children.Select(Render))}".TrimEnd() + "\n";

    private static string Render(Section section) =>
        (section.Level == 2 ? section.Title.ToUpperInvariant() : $"  {section.Title}").Replace(
            "`",
            "",
            StringComparison.Ordinal
        )
        + "\n"
        + string.Concat(
            PlainText
                .Paragraphs(section.Blocks, Width, Margin)
                .Select(paragraph => PlainText.Indent(paragraph, Margin) + "\n\n")
        )
        + string.Concat(section.Children.Select(Render));
}
