namespace Fluidics.Elveflow;

/// <summary>What goes with a program when it is uploaded.</summary>
public sealed class SequencerUploadOptions
{
    /// <summary>Up to ten characters. Null leaves the name to the device.</summary>
    public string? Name { get; set; }

    /// <summary>It takes effect only once the program is saved.</summary>
    public bool RunAtStartup { get; set; }

    /// <summary>Also writes the program to the memory that outlasts a power cut.</summary>
    public bool Save { get; set; }

    /// <summary>Stops and replaces a program that is running or paused.</summary>
    public bool Force { get; set; }

    /// <summary>Takes a loop inside a loop, for a firmware that is known to count it as meant.</summary>
    public bool AllowNestedLoops { get; set; }

    /// <summary>Called for each warning about the program, before the channel is changed.</summary>
    public Action<SequencerProblem>? Warning { get; set; }

    /// <summary>Called with the number of steps that the device holds so far.</summary>
    public Action<int>? Progress { get; set; }
}
