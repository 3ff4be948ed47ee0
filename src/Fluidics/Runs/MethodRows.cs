using Fluidics.Runs;

namespace Fluidics.Commands;

/// <summary>Gathers the rows and the files that a pipeline or a -Build block gives, in their order.</summary>
internal sealed class MethodRows(CancellationToken cancel)
{
    private readonly List<object> _parts = [];
    private readonly PipedRows _piped = new();

    /// <summary>The files, if nothing else was given.</summary>
    public string[] OnlyFiles => _parts.TrueForAll(part => part is string) ? [.. _parts.Cast<string>()] : [];

    public void Add(PSObject? item)
    {
        RequireRoom(_parts.Count + 1);
        _parts.Add(
            item?.BaseObject switch
            {
                FileInfo file => file.FullName,
                DirectoryInfo folder => throw Require.Invalid(
                    $"{folder.FullName} is a folder. Give only protocols, as Get-ChildItem -File *.csv does."
                ),
                _ => _piped.Read(item, _parts.Count + 1),
            }
        );
    }

    /// <summary>All of it as one protocol. Each file begins a section, so that its times count from there.</summary>
    /// <param name="warn">Takes what a file's own text gives cause for.</param>
    public ProtocolSheet Join(bool isMethod, Action<string> warn)
    {
        foreach (var warning in _piped.Warnings)
        {
            warn(warning);
        }

        var rows = new List<ProtocolRow>();
        foreach (var part in _parts)
        {
            rows.AddRange(
                part is string file
                    ? SheetJoin.UnderHeading(Checked(ProtocolSheet.Load(file, cancel), warn))
                    : [(ProtocolRow)part]
            );
            RequireRoom(rows.Count);
        }

        return ProtocolSheet.FromRows(rows, isMethod || _parts.Exists(part => part is string), cancel);
    }

    /// <summary>Throws for the errors in the text of a file, and tells of its warnings.</summary>
    public static ProtocolSheet Checked(ProtocolSheet sheet, Action<string> warn)
    {
        ProtocolProblem.ThrowErrors(sheet.Problems, sheet.Path);
        foreach (var warning in sheet.Problems)
        {
            warn($"{sheet.Path}: {warning}");
        }

        return sheet;
    }

    private static void RequireRoom(int count)
    {
        if (count > ProtocolSheet.MaxRows)
        {
            throw Require.Invalid(ProtocolSheet.TooLong("The protocol"));
        }
    }
}
