namespace Fluidics.Simulation.Elveflow;

/// <summary>
/// Notices when the whole sequencer and its modules repeat themselves, by Brent's method, and takes the further
/// rounds at once. That is what lets a day of a 2 ms loop pass in a moment.
/// </summary>
internal sealed class LoopSkipper(SimulatedControlCenter center, ChannelRun[] channels)
{
    /// <summary>A skip must save this many steps. Smaller loops are left to be found as part of a larger one.</summary>
    private const long Worthwhile = 500;

    private ChannelMark[]? _marks;
    private object[] _world = [];
    private long _markedAt;
    private long _steps;
    private long _patience = 4;

    /// <summary>Called after each step. Returns the time to go on from.</summary>
    public long Skip(long now, long until)
    {
        _steps++;
        if (_marks is not null && now > _markedAt && IsBack(now))
        {
            var period = now - _markedAt;
            var times = Math.Min((until - now) / period, _marks.Min(mark => mark.Repeats(now)));
            if (times > Worthwhile / _steps && center.Phase(now).SequenceEqual(_world))
            {
                var then = now + (times * period);
                for (var i = 0; i < channels.Length; i++)
                {
                    channels[i].Repeat(_marks[i], times, now, then);
                }

                center.Shift(then - now);
                (_marks, _patience) = (null, 4);
                return then;
            }
        }

        if (_marks is null || _steps >= _patience)
        {
            (_marks, _world) = (Array.ConvertAll(channels, run => new ChannelMark(run, now)), center.Phase(now));
            (_markedAt, _steps, _patience) = (now, 0, _patience * 2);
        }

        return now;
    }

    private bool IsBack(long now)
    {
        foreach (var mark in _marks!)
        {
            if (!mark.IsBack(now))
            {
                return false;
            }
        }

        return true;
    }
}
