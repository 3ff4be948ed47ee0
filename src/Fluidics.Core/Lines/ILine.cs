namespace Fluidics.Lines;

/// <summary>
/// An open port: bytes in and out, for one thread at a time. A line that is gone throws <see cref="IOException"/>.
/// </summary>
internal interface ILine : IDisposable
{
    /// <summary>Returns as soon as any bytes are there, or 0 after the timeout. A zero timeout only looks.</summary>
    int Read(byte[] buffer, int offset, int count, TimeSpan timeout);

    void Write(byte[] bytes);
}
