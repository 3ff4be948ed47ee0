namespace Fluidics;

/// <summary>
/// What went wrong in the background, where no caller could be told. The next cmdlet shows these as warnings, or else
/// the end of the process does.
/// </summary>
internal static class Notices
{
    /// <summary>In a program that never takes them, the oldest are dropped.</summary>
    private const int Capacity = 1000;

    private static readonly List<(object? Cause, string Text)> Waiting = [];

    /// <param name="cause">What <see cref="Withdraw"/> knows it by.</param>
    public static void Add(string text, object? cause = null)
    {
        lock (Waiting)
        {
            Waiting.Add((cause, text));
            Waiting.RemoveRange(0, Math.Max(0, Waiting.Count - Capacity));
        }
    }

    /// <summary>Drops a notice whose news has reached the user in another way.</summary>
    public static void Withdraw(object cause)
    {
        lock (Waiting)
        {
            Waiting.RemoveAll(notice => notice.Cause == cause);
        }
    }

    /// <summary>Each notice is handed out once.</summary>
    public static string[] Take()
    {
        lock (Waiting)
        {
            string[] texts = Waiting.Count == 0 ? [] : [.. Waiting.Select(notice => notice.Text)];
            Waiting.Clear();
            return texts;
        }
    }
}
