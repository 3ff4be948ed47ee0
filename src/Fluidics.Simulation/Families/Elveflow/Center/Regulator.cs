namespace Fluidics.Simulation.Elveflow;

/// <summary>The pressure of one simulated controller. Times are milliseconds.</summary>
internal sealed class Regulator
{
    private const int LongestHistory = 1000;
    private double _before;

    public double Target { get; private set; }

    public long SettleTime { get; set; }

    public double Supply { get; set; } = double.PositiveInfinity;

    /// <summary>When the reading reaches the target.</summary>
    public long SettlesAt { get; private set; }

    public Queue<(long At, double Millibar)> History { get; } = new();

    public double At(long now) => Math.Min(now >= SettlesAt ? Target : _before, Supply);

    public void Set(double millibar, long now)
    {
        if (millibar != Target)
        {
            (_before, Target, SettlesAt) = (At(now), millibar, now + SettleTime);
        }

        History.Enqueue((now, millibar));
        if (History.Count > LongestHistory)
        {
            History.Dequeue();
        }
    }

    public void Vent() => (_before, Target, SettlesAt) = (0, 0, 0);

    /// <summary>Equal at two times if it will go on alike from both.</summary>
    public (double, double, long) Phase(long now) => (Target, At(now), Math.Max(0, SettlesAt - now));

    public void Shift(long by) => SettlesAt += by;
}
