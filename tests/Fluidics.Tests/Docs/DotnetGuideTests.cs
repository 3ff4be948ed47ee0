using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Fluidics.Simulation;
using Fluidics.Simulation.Hamilton;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Fluidics.Tests.Docs;

/// <summary>The program of docs/guides/dotnet.md, compiled as a user's would be.</summary>
public sealed class DotnetGuideTests
{
    private static readonly Lazy<MethodInfo> Program = new(() => Load(Compile(Example())));

    [Fact]
    public void The_example_turns_the_valve_and_lets_go_of_the_port()
    {
        using var bench = new Bench(DeviceType.Mvp);
        var unit = bench.Unit<SimulatedMvp>();
        Assert.Equal(0, Run(bench));
        Assert.Equal((true, 3), (unit.IsInitialized, unit.Position));

        // A port that is still open cannot be opened with other settings.
        Fails(FluidError.NoReply, () => bench.Connect<FluidDevice>(options => options.BaudRate = 38_400));
    }

    [Fact]
    public void The_example_fails_when_the_valve_is_blocked()
    {
        using var bench = new Bench(DeviceType.Mvp);
        bench.Inject(SimulatorFault.Stall, "h26003");
        Assert.Equal(1, Run(bench));
        Assert.NotEqual(3, bench.Unit<SimulatedMvp>().Position);
    }

    [Fact]
    public void The_example_is_compiled_without_sight_of_the_internals() =>
        Assert.Contains(
            Compile("_ = typeof(Fluidics.DeviceLink);").GetDiagnostics(),
            problem => problem.Id == "CS0122"
        );

    [Fact]
    public void The_library_does_not_refer_to_PowerShell() =>
        Assert.All(typeof(FluidDevice).Assembly.GetReferencedAssemblies(), library =>
            Assert.Matches(@"^(netstandard|System\.IO\.Ports)$", library.Name)
        );

    private static int Run(Bench bench) => (int)Program.Value.Invoke(null, [new[] { bench.Simulator.Port }])!;

    private static string Example([CallerFilePath] string here = "")
    {
        var page = File.ReadAllText(Path.GetFullPath(Path.Combine(here, "../../../../docs/guides/dotnet.md")));
        return Assert.Single(Regex.Matches(page, "(?s)```csharp(.*?)```")).Groups[1].Value;
    }

    // It gets the runtime's own libraries and Fluidics.Core, and nothing else.
    private static CSharpCompilation Compile(string code)
    {
        var runtime = Path.GetDirectoryName(typeof(object).Assembly.Location);
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => Path.GetDirectoryName(path) == runtime)
            .Append(typeof(FluidDevice).Assembly.Location)
            .Select(path => MetadataReference.CreateFromFile(path));
        return CSharpCompilation.Create(
            "Example",
            [CSharpSyntaxTree.ParseText(code)],
            references,
            new(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable)
        );
    }

    private static MethodInfo Load(CSharpCompilation compilation)
    {
        using var image = new MemoryStream();
        var problems = compilation.Emit(image).Diagnostics;
        Assert.DoesNotContain(problems, problem => problem.Severity >= DiagnosticSeverity.Warning);
        return Assembly.Load(image.ToArray()).EntryPoint!;
    }
}
