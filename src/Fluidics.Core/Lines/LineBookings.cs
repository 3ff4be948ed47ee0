using Fluidics.Timing;

namespace Fluidics.Lines;

/// <summary>
/// The times at which runs need a line. Each query of a dead unit takes the line for two timeouts, so such queries
/// give way to a row that is due or under way. All times are real.
/// </summary>
internal sealed class LineBookings
{
    /// <summary>
    /// The longest that a query gives way, so that a busy run cannot keep a unit from being found again.
    /// </summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(20);

    private readonly List<(object Unit, TimeSpan From)> _bookings = [];

    /// <summary>Books the line for a unit, from a time on until the result is disposed.</summary>
    public IDisposable Book(object unit, TimeSpan from)
    {
        lock (_bookings)
        {
            _bookings.Add((unit, from));
        }

        return new Undo(() =>
        {
            lock (_bookings)
            {
                _bookings.Remove((unit, from));
            }
        });
    }

    /// <summary>
    /// Waits while an exchange that takes <paramref name="cost"/> would run into another unit's booking.
    /// </summary>
    public void GiveWay(object unit, TimeSpan cost, CancellationToken cancel)
    {
        var clock = Clock.System;
        var end = clock.Now + LongestWait;
        while (IsInTheWay(unit, clock.Now + cost) && clock.Now < end)
        {
            clock.Sleep(Slice, cancel);
        }
    }

    // A query of a booked unit goes on, since the row waits for that query.
    private bool IsInTheWay(object unit, TimeSpan until)
    {
        lock (_bookings)
        {
            var near = _bookings.FindAll(booking => booking.From <= until);
            return near.Count > 0 && near.TrueForAll(booking => booking.Unit != unit);
        }
    }
}
