namespace Fluidics.Lines;

internal enum ScanKind
{
    NeedMore,
    Skip,
    Reply,
    AwaitQuiet,
    Reject,
}

/// <summary>A codec's verdict on the bytes at the front of the buffer.</summary>
internal readonly record struct Scan(ScanKind Kind, int Length = 0, TimeSpan Quiet = default)
{
    /// <summary>
    /// They may be the start of the reply. Once the line is quiet, the bus skips a byte and asks again.
    /// </summary>
    public static Scan NeedMore => default;

    /// <summary>They cannot be trusted, and nothing that follows can mend them. The attempt ends here.</summary>
    public static Scan Reject => new(ScanKind.Reject);

    /// <summary>They are noise, or a frame that answers something else.</summary>
    public static Scan Skip(int length) => new(ScanKind.Skip, length);

    public static Scan Reply(int length) => new(ScanKind.Reply, length);

    /// <summary>For frames with no end mark: ask again when more bytes come, or when none has for this long.</summary>
    public static Scan AwaitQuiet(TimeSpan quiet) => new(ScanKind.AwaitQuiet, 0, quiet);
}
