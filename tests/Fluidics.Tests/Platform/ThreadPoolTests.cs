using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using Fluidics.Simulation;

namespace Fluidics.Tests;

/// <summary>A script can block the thread pool, so the libraries must call nothing that waits for it.</summary>
public partial class ThreadPoolTests
{
    [Theory]
    [InlineData(typeof(FluidDevice))]
    [InlineData(typeof(FluidSimulator))]
    public void Nothing_that_needs_the_pool_is_called(Type inLibrary) => Assert.Empty(PoolCalls(inLibrary));

    [Fact]
    public void Such_a_call_is_found()
    {
        using var source = new CancellationTokenSource();
        source.CancelAfter(Timeout.Infinite);
        Assert.Contains("CancellationTokenSource.CancelAfter", PoolCalls(typeof(ThreadPoolTests)));
    }

    private static List<string> PoolCalls(Type inLibrary)
    {
        using var image = new PEReader(File.OpenRead(inLibrary.Assembly.Location));
        var reader = image.GetMetadataReader();
        string Owner(EntityHandle type) =>
            type.Kind == HandleKind.TypeReference
                ? reader.GetString(reader.GetTypeReference((TypeReferenceHandle)type).Name)
                : "";
        return
        [
            .. reader
                .MemberReferences.Select(reader.GetMemberReference)
                .Select(member => $"{Owner(member.Parent)}.{reader.GetString(member.Name)}")
                .Where(call => NeedsPool().IsMatch(call)),
        ];
    }

    [GeneratedRegex(
        @"^(ThreadPool|Timer|Parallel|ParallelEnumerable|FileSystemWatcher|Async\w+Builder)\."
            + @"|^Task\.(Run|Delay|Start)$|\.(CancelAfter|ContinueWith|\w+Async)$"
            + @"|^(Socket|Dns|Stream|Process|TcpListener)\.Begin|^SerialPort\.(Read|Write|add_)"
    )]
    private static partial Regex NeedsPool();
}
