namespace Fluidics.Elveflow;

public sealed partial class ControlCenter
{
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

        SequencerProgram.ThrowOnErrors(program.Check(null, channel));
        using var scope = BeginChange(ref cancel);
        var problems = CheckProgram(program, channel, cancel);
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
    )
    {
        var modules = program.SerialNumbers.Any()
            ? GetModules(cancel).ToDictionary(module => module.SerialNumber, module => module.ModuleType)
            : [];
        modules[SerialNumber!] = ModuleType.ControlCenter;
        var problems = program.Check(modules, channel);
        return
            Valves.IsFirstTopBit == false
            && program.Steps.Any(step => step.Valve is { Count: > 0 and < SequencerLimits.Valves })
            ?
            [
                ProgramChecks.Warning(
                    null,
                    "BitOrder",
                    "Valve steps follow the manual, where valve 1 is the top bit, "
                        + "but this firmware has it as the lowest. Use VALVE commands instead."
                ),
                .. problems,
            ]
            : problems;
    }

    /// <summary>The rows that the device stores. The steps cannot be rebuilt from them.</summary>
    public IReadOnlyList<SequencerRow> GetProgram(int channel, CancellationToken cancel = default) =>
        Sequencer.Read<SequencerRow[]>(
            SequencerLimits.Channel(channel),
            token =>
                [
                    .. Enumerable
                        .Range(0, Sequencer.ReadCount(token))
                        .Select(step => Sequencer.ReadRow(channel, step, token)),
                ],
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

    internal void ThrowIfPartial(int channel)
    {
        if (Memory.IsPartial[channel])
        {
            throw Fail(
                FluidError.InvalidArgument,
                $"Channel {channel} may hold part of a program, since an upload to it was cut off. "
                    + "Upload it again, or run Clear-SequencerProgram."
            );
        }
    }

    private ChannelEditor Edit(int channel) => new(this, SequencerLimits.Channel(channel));
}
