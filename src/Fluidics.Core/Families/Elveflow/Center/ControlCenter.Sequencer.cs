namespace Fluidics.Elveflow;

// What a caller can ask of the sequencer. The work is done by the types in the Sequencer folder.
public sealed partial class ControlCenter
{
    /// <summary>The most entries that are read from one error log.</summary>
    internal const int MostErrors = 1000;

    public SequencerStatus GetSequencerStatus(int channel, CancellationToken cancel = default) =>
        GetSequencerStatus([channel], cancel)[0];

    internal IReadOnlyList<SequencerStatus> GetSequencerStatus(
        IEnumerable<int> channels,
        CancellationToken cancel = default
    ) => Sequencer.Read([.. channels.Select(SequencerLimits.Channel)], Sequencer.ReadStatus, cancel);

    public IReadOnlyList<SequencerError> GetSequencerErrors(int channel, CancellationToken cancel = default) =>
        GetSequencerErrors([channel], cancel);

    internal SequencerError[] GetSequencerErrors(IEnumerable<int> channels, CancellationToken cancel) =>
        ReadLists(
            channels,
            (channel, token) =>
                Enumerable
                    .Range(0, Math.Min(Sequencer.ReadProgress(token).ErrorCount, MostErrors))
                    .Select(index => Sequencer.ReadError(channel, index, token))
                    .TakeWhile(error => error is not null)
                    .OfType<SequencerError>(),
            cancel
        );

    /// <inheritdoc cref="ChannelControl.Start"/>
    public bool StartSequencer(int channel, CancellationToken cancel = default) => Channels.Start(channel, cancel);

    /// <inheritdoc cref="ChannelControl.Suspend"/>
    public bool SuspendSequencer(int channel, CancellationToken cancel = default) => Channels.Suspend(channel, cancel);

    /// <summary>Stops a channel. Valves and pressures stay as its last steps set them.</summary>
    public void StopSequencer(int channel, CancellationToken cancel = default) => Channels.Stop([channel], cancel);

    /// <summary>
    /// Waits until a channel has stopped, by default for as long as that takes. It locks nothing between polls. A
    /// restart of the device meanwhile is <see cref="FluidError.VerifyFailed"/>.
    /// </summary>
    public SequencerStatus WaitSequencer(int channel, WaitOptions? wait = null, CancellationToken cancel = default) =>
        new SequencerWait(this, SequencerLimits.Channel(channel)).Run(wait, cancel);

    /// <summary>
    /// Checks a program, puts it on a channel and verifies it. A failed or cancelled upload leaves the channel empty.
    /// </summary>
    public void SetProgram(
        int channel,
        IEnumerable<SequencerStep> steps,
        SequencerUploadOptions? options = null,
        CancellationToken cancel = default
    )
    {
        options ??= new SequencerUploadOptions();
        var program = new SequencerProgram(steps);
        var editor = Edit(channel);
        if (options.Name is { } name)
        {
            SequencerLimits.Name(name);
        }

        SequencerProgram.ThrowOnErrors(program.CheckForUpload(null, channel, options.AllowNestedLoops));
        using var scope = BeginChange(ref cancel);
        var problems = program.CheckForUpload(ModulesFor(program, cancel), channel, options.AllowNestedLoops);
        SequencerProgram.ThrowOnErrors(problems);
        foreach (var problem in problems)
        {
            options.Warning?.Invoke(problem);
        }

        editor.Upload(program, options, scope, cancel);
    }

    /// <summary>Checks a program against the modules that are plugged in now. It only reads.</summary>
    public IReadOnlyList<SequencerProblem> CheckProgram(
        SequencerProgram program,
        int? channel = null,
        CancellationToken cancel = default
    ) => program.Check(ModulesFor(program, cancel), channel);

    /// <summary>The rows that the device stores. The steps cannot be rebuilt from them.</summary>
    public IReadOnlyList<SequencerRow> GetProgram(int channel, CancellationToken cancel = default) =>
        GetPrograms([channel], cancel);

    internal SequencerRow[] GetPrograms(IEnumerable<int> channels, CancellationToken cancel) =>
        ReadLists(
            channels,
            (channel, token) =>
                Enumerable.Range(0, Sequencer.ReadCount(token)).Select(step => Sequencer.ReadRow(channel, step, token)),
            cancel
        );

    /// <summary>Empties a channel. What is saved stays saved.</summary>
    /// <param name="force">Stops a program that is running or paused.</param>
    public void ClearProgram(int channel, bool force = false, CancellationToken cancel = default)
    {
        var editor = Edit(channel);
        using var scope = BeginChange(ref cancel);
        editor.Clear(force, cancel);
    }

    /// <summary>Writes a channel to the memory that outlasts a power cut.</summary>
    public void SaveProgram(int channel, CancellationToken cancel = default)
    {
        var editor = Edit(channel);
        using var scope = BeginChange(ref cancel);
        editor.Save(cancel);
    }

    /// <summary>Replaces a channel's program by the saved one.</summary>
    /// <param name="force">Stops a program that is running or paused.</param>
    public void RestoreProgram(int channel, bool force = false, CancellationToken cancel = default)
    {
        var editor = Edit(channel);
        using var scope = BeginChange(ref cancel);
        editor.Restore(force, cancel);
    }

    /// <summary>
    /// The steps last uploaded to a channel from this process; null once anything is known to have changed them.
    /// </summary>
    internal IReadOnlyList<SequencerStep>? LastUpload(int channel) => Facts.Uploaded[channel];

    internal ChannelEditor Edit(int channel) => new(this, SequencerLimits.Channel(channel));

    /// <summary>Reads a list from each channel, in one pass of the focus, and joins them.</summary>
    private T[] ReadLists<T>(
        IEnumerable<int> channels,
        Func<int, CancellationToken, IEnumerable<T>> read,
        CancellationToken cancel
    )
    {
        int[] wanted = [.. channels.Select(SequencerLimits.Channel)];
        var lists = Sequencer.Read(wanted, (channel, token) => read(channel, token).ToArray(), cancel);
        return [.. lists.SelectMany(list => list)];
    }

    private Dictionary<string, ModuleType> ModulesFor(SequencerProgram program, CancellationToken cancel)
    {
        var modules = (program.SerialNumbers.Any() ? GetModules(cancel) : [])
            .Where(module => module.IsAddressable)
            .ToDictionary(module => module.SerialNumber, module => module.ModuleType);
        modules[SerialNumber!] = ModuleType.ControlCenter;
        return modules;
    }
}
