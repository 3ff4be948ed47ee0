using System.Text;
using Fluidics.Files;

namespace Fluidics.Rigs;

/// <summary>A small text file by which a run and another program hand over to each other.</summary>
internal sealed record Signal(string Name, string Path)
{
    public const int MaxBytes = 4096;

    // The other program may hold the file open for as long as it likes.
    private const FileShare Sharing = FileShare.ReadWrite | FileShare.Delete;

    public static Signal? Read(DataEntry entry, DataProblems problems)
    {
        var table = problems.Table(entry.Value, "Path", "Note");
        problems.Text(table?["Note"]);
        return table is null
            ? null
            : problems.Read(problems.Required(table, "Path"), text => new Signal(
                entry.Key,
                Locate(text, problems.Path)
            ));
    }

    /// <summary>The text as it is compared: without the white space around it.</summary>
    public static string Tidy(string text) => text.Replace("\uFEFF", "").Trim('\0', ' ', '\t', '\r', '\n').Trim();

    /// <summary>Throws if the file could not be used. It only reads.</summary>
    public void Check() => TextFile.Guard(Path, "use", () =>
        {
            var file = new FileInfo(Path);
            RequireSmall(file.Exists ? file.Length : 0);
            return Directory.Exists(Path) ? throw new IOException("It is a folder.")
                : file.Directory is { Exists: true } ? true
                : throw new DirectoryNotFoundException();
        });

    /// <summary>What the file says. It is empty for one that is missing from its folder.</summary>
    public string ReadText() => TextFile.Guard(Path, "read", () =>
        {
            try
            {
                using var file = new FileStream(Path, FileMode.Open, FileAccess.Read, Sharing);
                RequireSmall(file.Length);
                return Tidy(TextFile.Decode(new BinaryReader(file).ReadBytes(MaxBytes)));
            }
            catch (FileNotFoundException)
            {
                return "";
            }
        });

    /// <summary>
    /// Writes in place, with one write. Spaces cover the end of a longer text until it has been cut off, so a watcher
    /// never finds the file empty, nor a mix of the two texts.
    /// </summary>
    public void Write(string text) => TextFile.Guard(Path, "write", () =>
        {
            using var file = new FileStream(Path, FileMode.OpenOrCreate, FileAccess.Write, Sharing, bufferSize: 1);
            RequireSmall(file.Length);
            var bytes = Encoding.UTF8.GetBytes(text);
            byte[] padded = [.. bytes, .. Enumerable.Repeat((byte)' ', Math.Max(0, (int)file.Length - bytes.Length))];
            file.Write(padded, 0, padded.Length);
            if (padded.Length > bytes.Length)
            {
                file.SetLength(bytes.Length);
            }

            return true;
        });

    private static string Locate(string text, string rigPath)
    {
        if (text.Trim().Length == 0 || text.Any(c => char.IsControl(c) || c is '*' or '?' or '<' or '>' or '|' or '"'))
        {
            throw Require.Invalid($"Path {Require.Quote(text)} is no name of a file. Give one, such as 'sync.txt'.");
        }

        var path = TextFile.Guard(text, "use", () => System.IO.Path.GetFullPath(TextFile.Beside(rigPath, text.Trim())));
        return FilePaths.AreSame(path, System.IO.Path.GetFullPath(rigPath))
            ? throw Require.Invalid(
                "Path is the rig file itself. Give the signal a file of its own, such as 'sync.txt'."
            )
            : path;
    }

    private void RequireSmall(long bytes)
    {
        if (bytes > MaxBytes)
        {
            throw new FluidException(
                FluidError.InvalidFile,
                $"{Path} has {bytes} bytes, and a signal has at most {MaxBytes}, so it is left as it is. "
                    + $"Check the Path of the signal {Name}."
            );
        }
    }
}
