using Fluidics.Hamilton;

namespace Fluidics.Simulation.Hamilton;

/// <summary>Commands, and how far their execution has come.</summary>
internal sealed class MvpProgramRun
{
    private readonly int[] _loopStarts;
    private readonly int[] _passes;

    public MvpProgramRun(MvpInstruction[] steps)
    {
        (Steps, _loopStarts, _passes) = (steps, new int[steps.Length], new int[steps.Length]);
        var open = new Stack<int>();
        for (var i = 0; i < steps.Length; i++)
        {
            if (steps[i].Letter == 'g')
            {
                open.Push(i);
            }
            else if (steps[i].Letter == 'G' && open.Count > 0)
            {
                _loopStarts[i] = open.Pop();
            }
        }
    }

    public MvpInstruction[] Steps { get; }

    /// <summary>The first command that has not been executed.</summary>
    public int Next { get; set; }

    public bool IsOver => Next >= Steps.Length;

    /// <summary>How many passes the loop that ends in the command just taken has yet to make.</summary>
    public long PassesLeft =>
        Steps[Next - 1].Value == 0 ? long.MaxValue : Steps[Next - 1].Value - _passes[Next - 1] - 1;

    /// <summary>Whether what is left repeats for ever, in a loop or through slots that lead to each other.</summary>
    public bool IsEndless(MvpInstruction[][] slots)
    {
        var left = Steps.Skip(Next);
        for (var jumps = 0; jumps <= slots.Length; jumps++)
        {
            var exit = left.FirstOrDefault(step => step.Letter is 'e' or 's' || step.Is('G', 0));
            if (exit.Letter != 'e')
            {
                return exit.Letter == 'G';
            }

            left = slots[exit.Value];
        }

        return true;
    }

    /// <summary>
    /// Counts passes of that loop, and goes back to its start. After the last one it goes on instead.
    /// </summary>
    public void Pass(long passes)
    {
        var end = Next - 1;
        var isLast = passes > PassesLeft;
        _passes[end] = isLast || Steps[end].Value == 0 ? 0 : _passes[end] + (int)passes;
        Next = isLast ? Next : _loopStarts[end];
    }
}
