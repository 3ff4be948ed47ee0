using System.Runtime.CompilerServices;

namespace Fluidics.Tests.Layers;

public sealed class LayerTests
{
    private static readonly LayerMap Core = new(
        ["Values"],
        ["Platform"],
        ["Files", "Timing"],
        ["Lines"],
        ["Devices"],
        ["Protocols/*"],
        ["Families/*"],
        ["Rigs"],
        ["Runs", "Discovery"]
    )
    {
        Forbidden = [("Rigs", "Families"), ("Runs", "Families"), ("Discovery", "Families")],
    };

    private static readonly LayerMap Simulation = new(
        ["Wire"],
        ["Transports", "Protocols/*"],
        ["Families/*"],
        ["Hosting"]
    )
    {
        Forbidden = [("Hosting", "Families")],
    };

    [Fact]
    public void No_layer_of_the_core_uses_one_above_it() => AssertSound(Core, "Fluidics.Core");

    [Fact]
    public void No_layer_of_the_simulation_uses_one_above_it() => AssertSound(Simulation, "Fluidics.Simulation");

    [Theory]
    [InlineData(
        "Lines/A.cs",
        "class A { int x = B.Size; }",
        "Devices/B.cs",
        "class B { public const int Size = 1; }",
        "Lines/A.cs uses B of Devices"
    )]
    [InlineData("Files/A.cs", "class A : B;", "Timing/B.cs", "class B;", "Files/A.cs uses B of Timing")]
    [InlineData(
        "Families/X/A.cs",
        "class A : B;",
        "Families/Y/B.cs",
        "class B;",
        "Families/X/A.cs uses B of Families/Y"
    )]
    [InlineData("Runs/A.cs", "class A : B;", "Families/Y/B.cs", "class B;", "Runs/A.cs uses B of Families/Y")]
    [InlineData("Devices/A.cs", "partial class A;", "Rigs/A.cs", "partial class A;", "Devices/A.cs uses A of Rigs")]
    [InlineData("A.cs", "class A;", "Rigs/B.cs", "class B;", "A.cs is in no layer")]
    public void A_breach_is_found(string path, string text, string otherPath, string otherText, string breach) =>
        Assert.Contains(breach, Core.FindBreaches("Sample", [(path, text), (otherPath, otherText)]));

    private static void AssertSound(LayerMap map, string library, [CallerFilePath] string here = "")
    {
        var root = Path.GetFullPath(Path.Combine(here, "../../../../src", library));
        var files = Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        var breaches = map.FindBreaches(
            library,
            files.Select(file => (Path.GetRelativePath(root, file), File.ReadAllText(file)))
        );
        Assert.True(breaches.Length == 0, string.Join("\n", breaches));
    }
}
