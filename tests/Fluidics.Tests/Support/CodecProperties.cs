using CsCheck;
using Fluidics.Lines;

namespace Fluidics.Tests;

/// <summary>What must hold for every codec, whatever the line delivers.</summary>
internal static class CodecProperties
{
    /// <summary>
    /// Feeds bytes to a request as the bus does, in these chunks, then falls quiet. Returns the frame that it accepts.
    /// </summary>
    public static byte[]? Feed(Request request, params IEnumerable<byte[]> chunks)
    {
        var reception = new Reception();
        reception.Start(request, request.Encode(0), EchoMode.Off);
        var scan = Scan.NeedMore;
        foreach (
            var chunk in chunks
                .Where(chunk => chunk.Length > 0)
                .TakeWhile(_ => scan.Kind is ScanKind.NeedMore or ScanKind.AwaitQuiet)
        )
        {
            chunk.CopyTo(reception.Buffer, reception.Count);
            reception.Added(chunk.Length);
            scan = reception.Examine(isQuiet: false);
        }

        scan = scan.Kind is ScanKind.NeedMore or ScanKind.AwaitQuiet ? reception.Examine(isQuiet: true) : scan;
        return scan.Kind == ScanKind.Reply ? reception.Split(scan.Length).Reply : null;
    }

    /// <summary>The frame is accepted however it is split, and no shorter part of it is.</summary>
    public static void CutsAnywhere(Func<Request> request, byte[] frame)
    {
        Assert.Equal(frame, Feed(request(), frame.Select(value => new[] { value })));
        for (var cut = 1; cut < frame.Length; cut++)
        {
            Assert.Equal(frame, Feed(request(), frame[..cut], frame[cut..]));
            Assert.Null(Feed(request(), frame[..cut]));
        }
    }

    /// <summary>
    /// Random bytes, and a valid frame with random damage, are refused or decoded; nothing but our own error is thrown.
    /// </summary>
    public static void SurvivesNoise<T>(
        Func<Request<T>> request,
        byte[] frame,
        Func<TraceDirection, byte[], string> describe
    )
    {
        var alike = Gen.Int[0, frame.Length - 1].Select(at => frame[at]).Array[0, 2 * frame.Length];
        var damaged = Gen.Select(Gen.Int[0, frame.Length - 1], Gen.Int[0, 3], Gen.Byte.Array[0, 3])
            .Select(
                (at, drop, insert) =>
                    frame[..at].Concat(insert).Concat(frame[Math.Min(at + drop, frame.Length)..]).ToArray()
            );
        ForAll(Gen.OneOf(Gen.Byte.Array[0, 300], alike, damaged), bytes =>
        {
            Assert.NotNull(
                describe(TraceDirection.Sent, bytes)
                    + describe(TraceDirection.Received, bytes)
                    + describe(TraceDirection.Discarded, bytes)
            );
            var fresh = request();
            if (Feed(fresh, bytes) is { } accepted)
            {
                Assert.True(
                    Record.Exception(() => fresh.Decode(accepted)) is null or FluidException,
                    $"Decoding {ByteString.Hex(accepted)} threw a foreign error."
                );
            }
        });
    }

    /// <summary>Checks the same cases on every run. CsCheck's own seed fixes only the first.</summary>
    public static void ForAll<T>(Gen<T> cases, Action<T> check, int count = 1000)
    {
        var random = new PCG(1, 2026);
        for (var i = 0; i < count; i++)
        {
            check(cases.Generate(random, null, out _));
        }
    }
}
