namespace Fluidics.Lines;

/// <summary>One device's terms on a bus.</summary>
/// <param name="Timeout">How long one reply may take.</param>
/// <param name="LateWindow">
/// How long after a timeout the line is left alone, so that a late reply cannot answer the next request.
/// </param>
/// <param name="Silence">The least quiet before a request, from the last byte on the bus.</param>
internal sealed record ExchangeSettings(DeviceTrace Trace, TimeSpan Timeout, TimeSpan LateWindow, TimeSpan Silence);

/// <summary>How one attempt ended.</summary>
/// <param name="Sent">The request as it went out.</param>
/// <param name="Reply">The reply's frame, empty when none was expected; null when none came.</param>
/// <param name="Heard">What came instead, the echo aside.</param>
internal readonly record struct Attempt(byte[] Sent, byte[]? Reply, byte[] Heard);
