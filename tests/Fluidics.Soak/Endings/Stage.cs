namespace Fluidics.Soak.Endings;

/// <summary>
/// The threads of one ending. Each waits for its cue, which is a number of requests on the lines, so that it cuts in
/// at the same kind of place however fast the machine is.
/// </summary>
internal sealed class Stage(Random chance, Judge judge)
{
    private readonly List<(string Name, int Cue, TaskCompletionSource Go, Action Work)> _acts = [];
    private readonly Random _jitter = new(chance.Next());
    private int _requests;

    /// <param name="cue">After how many requests it begins. It also begins once the lines have fallen quiet.</param>
    public void Add(string name, int cue, Action work) => _acts.Add((name, cue, new TaskCompletionSource(), work));

    /// <summary>Called in the middle of an exchange, which it may hold up while the act that it cues begins.</summary>
    public void NoteRequest(int count)
    {
        Volatile.Write(ref _requests, count);
        var cued = _acts.Count(act => act.Cue <= count && act.Go.TrySetResult());
        Dawdle(cued > 0 ? 0.5 : 0.01);
    }

    /// <summary>Holds this thread up now and then, as a busy machine would.</summary>
    public void Dawdle(double likelihood)
    {
        int pause;
        lock (_jitter)
        {
            pause = _jitter.NextDouble() < likelihood ? 1 << _jitter.Next(4) : 0;
        }

        if (pause > 0)
        {
            Thread.Sleep(pause);
        }
    }

    /// <returns>The names of the acts that have not ended in time.</returns>
    public List<string> Play(TimeSpan patience)
    {
        var tasks = _acts
            .Select(act => Workers.Start(() => Perform(act.Name, act.Cue, act.Go.Task, act.Work)))
            .ToArray();
        Task.WaitAll(tasks, patience);
        return [.. _acts.Where((_, index) => !tasks[index].IsCompleted).Select(act => act.Name)];
    }

    private void Perform(string name, int cue, Task go, Action work)
    {
        for (var seen = -1; cue > 0 && seen != (seen = Volatile.Read(ref _requests)) && !go.Wait(8 + (cue % 8));) { }

        try
        {
            work();
        }
        catch (Exception error)
        {
            judge.Find(Breach.ForeignError, $"{name}: {error}");
        }
    }
}
