using Fluidics.Fluidra;

namespace Fluidics.Simulation.Fluidra;

/// <summary>What sets the valve moving: the request register, its button and its pressure switch.</summary>
internal sealed partial class AmpvMechanism
{
    public const AmpvRequests SixPortOnly = AmpvRequests.Closed | AmpvRequests.Circulation;
    private const AmpvRequests BothWaste = AmpvRequests.Waste | AmpvRequests.ConfirmWaste;
    private const AmpvRequests Switches = AmpvRequests.Manual | AmpvRequests.Pump;

    private static readonly (AmpvRequests Bits, AmpvMode Mode)[] Menu =
    [
        (AmpvRequests.Backwash, AmpvMode.Backwash),
        (AmpvRequests.Rinse, AmpvMode.Rinse),
        (AmpvRequests.Circulation, AmpvMode.Circulation),
        (AmpvRequests.Closed, AmpvMode.Closed),
        (BothWaste, AmpvMode.Waste),
    ];

    private readonly List<TimeSpan> _pressureWashes = [];
    private AmpvRequests _serving;
    private TimeSpan? _confirmBy;

    // Where the watchdog has sent it.
    private AmpvMode? _forced;

    public AmpvRequests Requests { get; private set; }

    public void Request(AmpvRequests mask, AmpvRequests bits)
    {
        var wasConfirmed = Requests.HasFlag(BothWaste);
        Requests = ((Requests & ~mask) | bits) & (AmpvRequests.Filtration | AmpvRequests.Away | Switches);

        // Waste takes two frames, under 10 s apart (manual 8.1.7).
        if (
            Requests.HasFlag(AmpvRequests.ConfirmWaste)
            && !wasConfirmed
            && !(Requests.HasFlag(AmpvRequests.Waste) && _now < _confirmBy)
        )
        {
            Requests &= ~BothWaste;
        }

        _confirmBy =
            (Requests & BothWaste) != AmpvRequests.Waste ? null
            : bits.HasFlag(AmpvRequests.Waste) ? _now + TimeSpan.FromSeconds(10)
            : _confirmBy;
        if (_phase == Phase.Starting && unit.HonoursWithdrawal && !Requests.HasFlag(_serving))
        {
            (_phase, _phaseEnd, _serving) = (Phase.Resting, null, AmpvRequests.None);
        }

        Serve();
    }

    public void PressButton()
    {
        if (IsFiltering)
        {
            memory[0x31]++;
            SetOut(AmpvMode.Backwash, AmpvRequests.None);
        }
    }

    /// <summary>One backwash more in 24 hours than is allowed is an error (manual 8.2.1, 8.2.4).</summary>
    public void TripPressure(TimeSpan held)
    {
        if (!IsFiltering || held.TotalSeconds < memory[0x27])
        {
            return;
        }

        memory[0x30]++;
        _pressureWashes.RemoveAll(at => _now - at >= TimeSpan.FromDays(1));
        _pressureWashes.Add(_now);
        if (_pressureWashes.Count > memory[0x13])
        {
            Raise(AmpvAlarms.TooManyBackwashes);
        }
        else
        {
            SetOut(AmpvMode.Backwash, AmpvRequests.None);
        }
    }

    /// <summary>Acts on what is asked for, and clears what is met or cannot be.</summary>
    private void Serve()
    {
        Requests &=
            HasError ? Switches
            : unit is { IsFourPort: true, MissingPort: AmpvMissingPort.Drop } ? ~SixPortOnly
            : Requests;
        if (_phase == Phase.Resting && !HasError)
        {
            Requests &=
                Mode == AmpvMode.Filtration
                    ? ~AmpvRequests.Filtration
                    : ~Array.Find(Menu, item => item.Mode == Mode).Bits;
            _forced = _forced == Mode ? null : _forced;
            Choose();
        }
        else if (_phase == Phase.Washing && unit.FiltrationEndsWash && Requests.HasFlag(AmpvRequests.Filtration))
        {
            _serving |= AmpvRequests.Filtration;
            TurnTo(AmpvMode.Filtration);
        }

        if (!IsFiltering && !unit.QueuesRequests)
        {
            Requests &= _serving | Switches;
        }
    }

    /// <summary>Every way leads through Filtration (manual 7.2.1).</summary>
    private void Choose()
    {
        if (Mode != AmpvMode.Filtration)
        {
            if (_forced is not null || Requests.HasFlag(AmpvRequests.Filtration))
            {
                SetOut(AmpvMode.Filtration, Requests & AmpvRequests.Filtration);
            }

            return;
        }

        var (bits, mode) = Array.Find(Menu, item =>
            (_forced is null ? Requests.HasFlag(item.Bits) : _forced == item.Mode)
            && !(unit.IsFourPort && SixPortOnly.HasFlag(item.Bits))
        );
        if (bits != AmpvRequests.None)
        {
            SetOut(mode, Requests & bits);
        }

        _forced = null;
    }
}
