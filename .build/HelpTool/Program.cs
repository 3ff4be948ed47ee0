using System.Text;
using Fluidics.HelpTool;

try
{
    switch (args)
    {
        case ["refresh", var assembly, var pages, var filter]:
            foreach (var (path, text) in PageWriter.StalePages(assembly, pages, filter))
            {
                File.WriteAllText(path, text);
                Console.WriteLine($"Wrote {path}");
            }

            return 0;

        case ["stale", var assembly, var pages]:
            PageWriter.StalePages(assembly, pages, "*").ForEach(page => Console.WriteLine(Path.GetFileName(page.Path)));
            return 0;

        case ["compile", var docs, var output]:
            Directory.CreateDirectory(output);
            Maml.From(Pages(docs, "cmdlets", "*-*.md")).Save(Path.Combine(output, PageWriter.HelpFile));
            foreach (var topic in Pages(docs, "about", "about_*.md"))
            {
                // Windows PowerShell reads a file without a byte order mark in the system's code page.
                File.WriteAllText(
                    Path.Combine(output, $"{topic.Title}.help.txt"),
                    AboutTopic.From(topic),
                    Encoding.UTF8
                );
            }

            return 0;

        default:
            Console.Error.WriteLine(
                "Usage: refresh <Fluidics.dll> <pages> <filter> | "
                    + "stale <Fluidics.dll> <pages> | compile <docs> <output>"
            );
            return 2;
    }
}
catch (InvalidDataException error)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}

static IEnumerable<Section> Pages(string docs, string folder, string pattern) =>
    Directory.Exists(Path.Combine(docs, folder))
        ? Directory.GetFiles(Path.Combine(docs, folder), pattern).Order(StringComparer.Ordinal).Select(Section.Read)
        : [];
