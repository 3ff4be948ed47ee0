using Fluidics.Files;

namespace Fluidics.Rigs;

/// <summary>One device of a rig file, checked but not connected.</summary>
/// <param name="Options">Where it is, as the file gives it, but for <paramref name="Via"/>.</param>
/// <param name="Via">The name of the rig's device that routes to it.</param>
internal sealed record RigDevice(
    string Name,
    DeviceFamily Family,
    ConnectionOptions Options,
    string? Via,
    Labels Labels,
    IReadOnlyList<Change> SafeState,
    WantedState? Wanted,
    DataTable Source
)
{
    /// <summary>That of its rig, once the whole file has been read.</summary>
    public Plumbing? Plumbing { get; init; }

    /// <summary>Null when the entry is too broken to say what device it is.</summary>
    public static RigDevice? Read(DataEntry entry, DataProblems problems)
    {
        if (problems.Table(entry.Value) is not { } table)
        {
            return null;
        }

        var family = problems.Read(table["Type"], TypeNames.Parse);
        var ownKeys = (family is null ? DeviceFamily.All : [family])
            .SelectMany(known => new[] { known.NamedParts?.Key, known.RigSection?.Key })
            .OfType<string>();
        var strays = (family?.RigSection?.InnerKeys ?? []).Select(table.Find).OfType<DataEntry>().ToList();
        strays.ForEach(stray =>
            problems.Add(stray.Place, $"{stray.Key} belongs inside {family!.RigSection!.Key} = @{{ }}. Move it there.")
        );
        problems.Table(
            table,
            [
                "Type",
                "Via",
                .. RigConnection.Keys,
                .. ownKeys.Distinct(),
                "SafeState",
                "Note",
                .. strays.Select(stray => stray.Key),
            ]
        );
        problems.Required(table, "Type");
        problems.Text(table["Note"]);
        if (family is null)
        {
            return null;
        }

        var options = RigConnection.Read(entry.Key, table, family, problems);
        var labels = family.NamedParts is { } parts ? parts.Read(table[parts.Key], problems) : Labels.None;
        return new RigDevice(
            entry.Key,
            family,
            options,
            problems.Text(table["Via"]),
            labels,
            [
                .. DataProblems
                    .Items(table["SafeState"])
                    .Select(step => problems.Read(step, text => ReadSafeStep(text, family, labels)))
                    .OfType<Change>(),
            ],
            family.RigSection is { } section && table[section.Key] is { } wanted
                ? section.Read(wanted, options, problems)
                : null,
            table
        );
    }

    /// <summary>Whether another entry, or none, gives a device the same names, plumbing and safe state.</summary>
    public bool HasSameNamesAndSafeState(RigDevice? other) =>
        (Plumbing?.Text ?? "") == (other?.Plumbing?.Text ?? "")
        && Labels.Names.SequenceEqual(other?.Labels.Names ?? [])
        && DataFile.Inline(Source["SafeState"] ?? new DataList([]))
            == DataFile.Inline(other?.Source["SafeState"] ?? new DataList([]));

    private static Change ReadSafeStep(string text, DeviceFamily family, Labels labels)
    {
        var words = text.Trim().Split((char[]?)null, 2);
        var action = family.ParseAction(words[0], words.Length > 1 ? words[1] : "", labels);
        return action.Danger is null
            ? action
            : throw Require.Invalid(
                $"{Require.Quote(text)} is no safe state, since a stop never asks first. "
                    + $"{action.Danger} Choose another state."
            );
    }
}
