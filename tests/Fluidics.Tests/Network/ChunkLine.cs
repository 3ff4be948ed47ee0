using System.Text;
using Fluidics.Lines;

namespace Fluidics.Tests.Network;

/// <summary>A line that gives one of its chunks to each read, as packets do.</summary>
internal sealed class ChunkLine(params string[] chunks) : ILine
{
    private readonly Queue<string> _chunks = new(chunks);

    public static byte[] Take(ILine line, int count)
    {
        var bytes = new byte[count];
        var giveUp = DateTime.UtcNow.AddMinutes(1);
        for (var have = 0; have < count; have += line.Read(bytes, have, count - have, TimeSpan.FromSeconds(1)))
        {
            Assert.True(DateTime.UtcNow < giveUp, $"Only {have} of {count} bytes came.");
        }

        return bytes;
    }

    public int Read(byte[] buffer, int offset, int count, TimeSpan timeout) =>
        _chunks.TryDequeue(out var chunk) ? Encoding.Latin1.GetBytes(chunk, 0, chunk.Length, buffer, offset) : 0;

    public void Write(byte[] bytes) { }

    public void Dispose() { }
}
