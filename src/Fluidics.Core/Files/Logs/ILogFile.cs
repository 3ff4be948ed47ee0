namespace Fluidics.Files;

/// <summary>
/// A file that lines are added to. Each call may take any time, and fails as <see cref="FluidError.InvalidFile"/>.
/// </summary>
internal interface ILogFile : IDisposable
{
    string Path { get; }

    /// <summary>
    /// Whether the path has stopped leading to the file that was written, and now leads to a new one.
    /// </summary>
    bool ReopenIfReplaced();

    /// <summary>Hands the lines to the system in one write, so that they outlive the process.</summary>
    void Append(string lines);

    /// <summary>
    /// Waits for the disk, so that what is written also outlives a power cut. It may overlap a write.
    /// </summary>
    void Sync();
}
