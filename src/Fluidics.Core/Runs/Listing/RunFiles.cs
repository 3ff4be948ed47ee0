namespace Fluidics.Runs;

/// <summary>
/// The files by which one run and other shells talk. Nobody waits for anybody: each side writes whole files, and looks
/// for the other's.
/// </summary>
/// <param name="Stem">Their path without an extension. No two runs ever have the same.</param>
internal sealed record RunFiles(string Stem)
{
    /// <summary>Held open by the run, so that the system shows when its process has gone.</summary>
    public string Lock => Stem + ".lock";

    public string Status => Stem + ".status";

    /// <summary>Made by a shell that wants the run stopped.</summary>
    public string StopRequest => Stem + ".stop";

    /// <summary>Made by a shell that wants the run suspended or resumed. The run takes it away.</summary>
    public string Request => Stem + ".request";

    /// <summary>Left by a run that was asked to stop, with how that went.</summary>
    public string Answer => Stem + ".answer";

    public bool IsAlive
    {
        get
        {
            try
            {
                new FileStream(Lock, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete).Dispose();
                return false;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                return error is not (FileNotFoundException or DirectoryNotFoundException) && File.Exists(Lock);
            }
        }
    }

    /// <summary>Null if the file is not there, or cannot be read just now.</summary>
    public static string? Read(string path)
    {
        string? text = null;
        Try(() =>
        {
            using var reader = new StreamReader(
                new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
            );
            text = reader.ReadToEnd();
        });
        return text;
    }

    /// <summary>Writes a file so that a reader finds the old text or the new, and never a part.</summary>
    public static void Write(string path, string text)
    {
        var draft = $"{path}.{RunIds.ProcessId}.tmp";
        File.WriteAllText(draft, text);
        if (File.Exists(path))
        {
            File.Replace(draft, path, null);
        }
        else
        {
            File.Move(draft, path);
        }
    }

    /// <summary>Runs work on files that another process may be making or removing. False if it failed.</summary>
    public static bool Try(Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            return false;
        }
    }
}
