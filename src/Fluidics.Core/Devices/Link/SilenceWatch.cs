using Fluidics.Lines;

namespace Fluidics;

/// <summary>
/// What one connection does about a unit that has stopped answering. It is used under the unit's frame lock.
/// </summary>
internal sealed class SilenceWatch(DeviceLink link)
{
    /// <summary>How often a server is connected to again for a unit that stays silent, which may just be off.</summary>
    private static readonly TimeSpan ReconnectInterval = TimeSpan.FromSeconds(10);

    private bool _isSilent;
    private TimeSpan? _suspectedAt;

    public void Note(Attempt attempt)
    {
        _isSilent = attempt.Reply is null;
        if (attempt.Reply is [_, ..])
        {
            _suspectedAt = null;
        }
    }

    /// <summary>Keeps a query that will probably meet silence out of the way of the rows of a run.</summary>
    public void GiveWay(CancellationToken cancel)
    {
        if (_isSilent && !link.Shared.ChangeLock.IsMine)
        {
            link.Bus.Bookings.GiveWay(link.Shared, link.Settings.Timeout + link.Settings.LateWindow, cancel);
        }
    }

    /// <summary>
    /// For a request during which not one byte came: a server may have dropped the socket without a word.
    /// </summary>
    public void SuspectPort()
    {
        var now = link.Clock.Now;
        if (_suspectedAt is null || now - _suspectedAt >= ReconnectInterval || link.Shared.IsUrgentHere)
        {
            _suspectedAt = now;
            link.Bus.Port.Suspect();
        }
    }
}
