using Fluidics.Files;

namespace Fluidics.Elveflow;

/// <summary>What a rig wants on one sequencer channel.</summary>
/// <param name="Key">The channel as the file writes it.</param>
/// <param name="Steps">Null for a program that is known only by its step count and fingerprint.</param>
internal sealed record WantedProgram(
    int Channel,
    string Key,
    DataTable Source,
    string? Name,
    bool RunAtStartup,
    bool? Save,
    IReadOnlyList<SequencerStep>? Steps,
    int StepCount,
    ProgramFingerprint? Fingerprint
)
{
    public bool AllowNestedLoops { get; private init; }

    private string UploadTitle => $"Upload {StepCount} steps to channel {Channel}";

    public static WantedProgram? Read(DataEntry entry, DataProblems problems)
    {
        var channel = problems.Read<int?>(new DataScalar(entry.Key) { Place = entry.Place }, text =>
            SequencerLimits.Channel(Numbers.ParseInteger(text, "Channel"))
        );
        var before = problems.Count;
        if (
            problems.Table(
                entry.Value,
                "Name",
                "RunAtStartup",
                "Save",
                "Steps",
                "Path",
                "StepCount",
                "Fingerprint",
                nameof(AllowNestedLoops)
            )
            is not { } table
        )
        {
            return null;
        }

        var sources = new[] { table["Steps"], table["Path"], table["StepCount"] }.Count(value => value is not null);
        if (sources > 1 || (sources == 0 && problems.Count == before))
        {
            problems.Add(
                table,
                "A program needs just one of Steps, Path and StepCount. For an empty channel, give Steps = @()."
            );
        }

        var steps = ReadSteps(table, channel, problems);
        return new WantedProgram(
            channel ?? -1,
            entry.Key,
            table,
            problems.Read(table["Name"], SequencerLimits.Name),
            problems.Flag(table["RunAtStartup"]) ?? false,
            problems.Flag(table["Save"]),
            steps,
            problems.Integer(table["StepCount"], 0) ?? steps?.Count ?? 0,
            problems.Read(table["Fingerprint"], ProgramFingerprint.Parse)
        )
        {
            AllowNestedLoops = problems.Flag(table[nameof(AllowNestedLoops)]) ?? false,
        };
    }

    /// <summary>
    /// The rows by which the device is known to hold this program. A fingerprint of other steps is no proof.
    /// </summary>
    public string[] KnownRows(ControlCenter device)
    {
        if (Steps is null)
        {
            return Fingerprint is null ? [] : [Fingerprint.Rows];
        }

        var steps = ProgramFingerprint.OfSteps(Steps);
        var taken = ProgramFingerprint.Taken(device).TryGetValue(Channel, out var found) ? found : null;
        return [.. new[] { Fingerprint, taken }.Where(known => known?.Steps == steps).Select(known => known!.Rows)];
    }

    public RigChange? Compare(ControlCenter device, SequencerStatus status, CancellationToken cancel)
    {
        var drift = new List<RigDrift>();
        void Check(string setting, object expected, object actual)
        {
            if (!expected.Equals(actual))
            {
                drift.Add(
                    new RigDrift(
                        $"Programs.{Channel}.{setting}",
                        expected.ToString(),
                        actual is "" ? "none" : actual.ToString()
                    )
                );
            }
        }

        Check(nameof(StepCount), StepCount, status.StepCount);
        if (StepCount > 0)
        {
            Check(nameof(Name), Name ?? status.Name, status.Name);
            Check(nameof(RunAtStartup), RunAtStartup, status.RunAtStartup);
        }

        if (StepCount > 0 && StepCount == status.StepCount && (Steps is not null || Fingerprint is not null))
        {
            var known = KnownRows(device);
            var rows = ProgramFingerprint.OfRows(device, Channel, known, cancel);
            Check(nameof(Fingerprint), known.Contains(rows) ? rows : known.FirstOrDefault() ?? "not recorded", rows);
        }

        // Whether a program runs at start-up is only settled once it is saved, whichever way it is set.
        var save = Save ?? (RunAtStartup || status.RunAtStartup);
        if (drift.Count == 0)
        {
            return null;
        }

        if (StepCount == 0)
        {
            return new(
                drift,
                new DriverCall(
                    $"Clear channel {Channel}",
                    source => Clear(device, save, source),
                    DangerOf(save),
                    isSetting: true
                )
            );
        }

        RigReceipt? receipt = null;
        var upload = new DriverCall(
            UploadTitle,
            source => receipt = Upload(device, save, source),
            DangerOf(save && Steps is not null),
            RunAtStartup && !save
                ? "The program runs at start-up only once it is saved. "
                    + "Remove Save = $false, or run Save-SequencerProgram."
                : null,
            isSetting: true
        );
        return new(drift, upload) { Receipt = () => receipt };
    }

    private static IReadOnlyList<SequencerStep>? ReadSteps(DataTable table, int? channel, DataProblems problems)
    {
        var before = problems.Count;
        var steps = table["Steps"] is { } list
            ? SequencerFile.ReadSteps(list, problems)
            : problems.Read(table["Path"], path => ReadFile(TextFile.Beside(problems.Path, path)));
        if (steps is { Count: > 0 } && problems.Count == before)
        {
            var items = DataProblems.Items(table["Steps"]);
            foreach (
                var problem in new SequencerProgram(steps)
                    .Check(null, channel)
                    .Where(problem => problem.Severity == SequencerSeverity.Error && !problem.IsDoubt)
            )
            {
                problems.Add(
                    items.ElementAtOrDefault(problem.Step ?? -1) ?? table["Steps"] ?? table["Path"]!,
                    problem.ToString()
                );
            }
        }

        return steps;
    }

    private static IReadOnlyList<SequencerStep> ReadFile(string path)
    {
        try
        {
            return SequencerFile.Read(path);
        }
        catch (FluidException error) when (error.Error == FluidError.InvalidFile)
        {
            throw Require.Invalid(error.Reason.Replace("\n", "\n    "));
        }
    }

    private string? DangerOf(bool save) =>
        !save
            ? null
            : "This writes the Control Center's EEPROM"
                + (RunAtStartup && StepCount > 0 ? ", and the program will then run at every power-on." : ".");

    private void Clear(ControlCenter device, bool save, ChangeSource source)
    {
        device.ClearProgram(Channel, source.Force, source.Cancel);
        if (save)
        {
            device.SaveProgram(Channel, source.Cancel);
        }
        else if (device.Edit(Channel).StartupWarning is { } warning)
        {
            source.Warn(device, warning);
        }
    }

    private RigReceipt Upload(ControlCenter device, bool save, ChangeSource source)
    {
        var steps = Steps
            ?? throw device.Link.Fail(
                FluidError.NotSupported,
                $"Channel {Channel} differs, but the rig knows its program only by StepCount, "
                    + "so it was left alone. Give Steps or Path in place of StepCount."
            );
        var cancel = source.Cancel;
        using var scope = device.Link.BeginChange(ref cancel);
        var options = new SequencerUploadOptions
        {
            Name = Name,
            RunAtStartup = RunAtStartup,
            Save = save,
            Force = source.Force,
            AllowNestedLoops = AllowNestedLoops,
            Warning = problem => source.Warn(device, $"Channel {Channel}: {problem}"),
            Progress = count => source.Progress(device, UploadTitle, (double)count / steps.Count),
        };
        device.SetProgram(Channel, steps, options, cancel);
        var taken = new ProgramFingerprint(
            ProgramFingerprint.OfRows(device, Channel, [], cancel),
            ProgramFingerprint.OfSteps(steps)
        );
        ProgramFingerprint.Taken(device)[Channel] = taken;
        return new RigReceipt([ProgramsSection.Name, Key, nameof(Fingerprint)], new DataScalar(taken.ToString()));
    }
}
