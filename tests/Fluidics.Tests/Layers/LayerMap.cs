using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Fluidics.Tests.Layers;

/// <summary>
/// The layers of one library, lowest first, and the compiler's account of where its source breaks them.
/// </summary>
/// <param name="levels">
/// The folders of each level. None may use another of its level. In one that ends in /*, each subfolder is a layer.
/// </param>
internal sealed class LayerMap(params string[][] levels)
{
    private const string ImplicitUsings =
        "global using System; global using System.Collections.Generic; global using System.IO; "
        + "global using System.Linq; global using System.Threading; global using System.Threading.Tasks;";

    /// <summary>Pairs in which the first may not even use the second, although that is below it.</summary>
    public (string User, string Used)[] Forbidden { get; init; } = [];

    /// <param name="files">The text of each file, by its path within the library.</param>
    /// <param name="library">The assembly's name, by which it sees the internals of those that it refers to.</param>
    public string[] FindBreaches(string library, IEnumerable<(string Path, string Text)> files)
    {
        var options = new CSharpParseOptions(LanguageVersion.Preview);
        var trees = files.Select(file => CSharpSyntaxTree.ParseText(file.Text, options, file.Path)).ToList();
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path =>
                Path.GetFileName(path) is var name
                && name != library + ".dll"
                && (
                    name.StartsWith("System.", StringComparison.Ordinal)
                    || name is "netstandard.dll" or "Fluidics.Core.dll"
                )
            )
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create(
            library,
            [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings, options)],
            references,
            new(OutputKind.DynamicallyLinkedLibrary)
        );
        return
        [
            .. trees.AsParallel().SelectMany(tree => Breaches(compilation.GetSemanticModel(tree))).Distinct().Order(),
        ];
    }

    private IEnumerable<string> Breaches(SemanticModel model)
    {
        var path = model.SyntaxTree.FilePath;
        if (LayerOf(path) is not { } own)
        {
            yield return $"{path} is in no layer";
            yield break;
        }

        foreach (var node in model.SyntaxTree.GetRoot().DescendantNodes())
        {
            // A declaration leads to all the parts of a partial type.
            var symbol = node switch
            {
                TypeDeclarationSyntax type => model.GetDeclaredSymbol(type),
                SimpleNameSyntax => model.GetSymbolInfo(node).Symbol,
                _ => null,
            };
            var homes = symbol is null or INamespaceSymbol
                ? []
                : symbol.OriginalDefinition.Locations.Select(place => place.SourceTree?.FilePath).OfType<string>();
            foreach (
                var other in homes.Select(LayerOf).OfType<Layer>().Where(other => other != own && !MayUse(own, other))
            )
            {
                yield return $"{path} uses {symbol!.Name} of {other.Name}";
            }
        }
    }

    private bool MayUse(Layer user, Layer used) =>
        used.Level < user.Level && !Forbidden.Contains((user.Name, used.Name.Split('/')[0]));

    private Layer? LayerOf(string path)
    {
        var parts = path.Split('/', '\\');
        var level = Array.FindIndex(levels, folders =>
            folders.Contains(parts[0]) || (parts.Length > 2 && folders.Contains(parts[0] + "/*"))
        );
        return level < 0
            ? null
            : new Layer(levels[level].Contains(parts[0]) ? parts[0] : $"{parts[0]}/{parts[1]}", level);
    }

    private sealed record Layer(string Name, int Level);
}
