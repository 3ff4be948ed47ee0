using Fluidics.Files;

namespace Fluidics.Elveflow;

/// <summary>A Control Center's Programs table, by channel. A channel that it does not list is left alone.</summary>
internal sealed class ProgramsSection : RigSection
{
    public const string Name = "Programs";

    public override string Key => Name;

    public override WantedState Read(DataValue value, ConnectionOptions options, DataProblems problems)
    {
        var table = problems.Table(value) ?? [];
        var programs = table
            .Select(entry => WantedProgram.Read(entry, problems))
            .OfType<WantedProgram>()
            .Where(program => program.Channel >= 0)
            .ToList();
        foreach (var again in programs.GroupBy(program => program.Channel).SelectMany(channel => channel.Skip(1)))
        {
            problems.Add(again.Source, $"Channel {again.Channel} is given twice. Remove one.");
        }

        return new WantedPrograms(table, programs);
    }

    public override DataValue? Capture(FluidDevice device, RigCapture capture, CancellationToken cancel)
    {
        var center = (ControlCenter)device;
        var earlier = capture.Earlier as WantedPrograms;
        return center
            .GetSequencerStatus(SequencerLimits.AllChannels, cancel)
            .Aggregate(earlier?.Source ?? [], (table, status) =>
            {
                var old = earlier?.Programs.FirstOrDefault(program => program.Channel == status.Channel);
                return table.With(
                    old?.Key ?? Numbers.Format(status.Channel),
                    Capture(center, status, old, capture, cancel)
                );
            });
    }

    private static DataTable Capture(
        ControlCenter device,
        SequencerStatus status,
        WantedProgram? old,
        RigCapture capture,
        CancellationToken cancel
    )
    {
        var table = old?.Source ?? [];
        if (!capture.IsSameFile && table["Path"] is not null)
        {
            table = table.With("Path", null).With("Steps", SequencerFile.ToData(old!.Steps!));
        }

        var known = old?.Steps is { Count: > 0 } ? old.KnownRows(device) : [];
        var rows = status.StepCount == 0 ? null : ProgramFingerprint.OfRows(device, status.Channel, known, cancel);
        var steps =
            rows is null ? null
            : known.Contains(rows) ? old!.Steps
            : Uploaded(device, status, rows);
        if (steps is null && old?.Steps is { Count: > 0 })
        {
            capture.Warn(
                $"Channel {status.Channel} is not known to hold the rig's steps, and what it holds "
                    + "cannot be read back as steps. The file keeps its own; Set-FluidRig uploads them."
            );
            return table;
        }

        table = table.With("Name", rows is null ? null : NameFor(status, capture));
        table =
            status.RunAtStartup == (old?.RunAtStartup ?? false) || rows is null
                ? table
                : table.With("RunAtStartup", status.RunAtStartup);
        if (rows is null)
        {
            return table
                .With("StepCount", null)
                .With("Fingerprint", null)
                .With("Steps", table["Path"] is null ? new DataList([]) : null);
        }

        var fingerprint = new ProgramFingerprint(rows, steps is null ? null : ProgramFingerprint.OfSteps(steps));
        if (old?.Steps is null || fingerprint.Steps != ProgramFingerprint.OfSteps(old.Steps))
        {
            table = table
                .With("Path", null)
                .With("Steps", steps is null ? null : SequencerFile.ToData(steps))
                .With("StepCount", steps is null ? status.StepCount : null);
        }

        return table.With("Fingerprint", fingerprint.ToString());
    }

    /// <summary>The steps of the last upload, unless the channel shows that it has lost them since.</summary>
    private static IReadOnlyList<SequencerStep>? Uploaded(ControlCenter device, SequencerStatus status, string rows) =>
        device.LastUpload(status.Channel) is { } steps
        && steps.Count == status.StepCount
        && !(
            ProgramFingerprint.Taken(device).TryGetValue(status.Channel, out var taken)
            && taken.Steps == ProgramFingerprint.OfSteps(steps)
            && taken.Rows != rows
        )
            ? steps
            : null;

    private static string? NameFor(SequencerStatus status, RigCapture capture)
    {
        try
        {
            return status.Name.Length == 0 ? null : SequencerLimits.Name(status.Name);
        }
        catch (FluidException error)
        {
            capture.Warn(
                $"The name of channel {status.Channel} was not exported, because it could not be set again. "
                    + $"{error.Reason}"
            );
            return null;
        }
    }
}
