namespace Fluidics.Hamilton;

public sealed partial class Mvp
{
    /// <summary>
    /// Turns the valve to find its home, as it must after each power-up. With no side, the one set before is kept.
    /// </summary>
    public void Initialize(
        MvpOutputSide? side = MvpOutputSide.Right,
        WaitOptions? wait = null,
        CancellationToken cancel = default
    )
    {
        var command =
            side is null ? "h20000R"
            : Require.Defined(side.Value, "OutputSide") == MvpOutputSide.Right ? "ZR"
            : "YR";
        Perform(
            token =>
            {
                Link.Shared.ForgetLearned();
                var before = TryReadCondition(token);
                var isIdle = _channel.IsIdle(token);
                return new MvpJob(command, "Initializing", MvpRunTime.Initialization)
                {
                    Initializes = true,
                    IsBrief = true,
                    WasIdle = isIdle,
                    MayRepeat = isIdle,
                    IsProvable = before?.HasFlag(MvpValveCondition.NotInitialized) == true,
                    Confirm = ConfirmValve,
                };
            },
            wait,
            cancel
        );
    }

    /// <summary>Turns the valve and returns once the unit reports that it is there.</summary>
    public void MoveTo(
        int position,
        MvpDirection direction = MvpDirection.Shortest,
        WaitOptions? wait = null,
        CancellationToken cancel = default
    ) => Move(MvpMove.ToPosition(position, direction), wait, cancel);

    public void MoveToLogical(
        MvpLogicalPosition position,
        WaitOptions? wait = null,
        CancellationToken cancel = default
    ) => Move(MvpMove.ToLogical(position), wait, cancel);

    public void MoveToAngle(
        int degrees,
        MvpDirection direction = MvpDirection.Shortest,
        WaitOptions? wait = null,
        CancellationToken cancel = default
    ) => Move(MvpMove.ToAngle(degrees, direction), wait, cancel);

    internal void Move(MvpMove move, WaitOptions? wait, CancellationToken cancel) =>
        Perform(
            token => new MvpJob(move.Command, $"Turning to {move}", TravelTime(move, token))
            {
                IsBrief = true,
                IsProvable = true,
                Confirm = later => ConfirmArrival(move, later),
            },
            wait,
            cancel
        );

    /// <summary>
    /// Refuses, ahead of a run, a position that the unit's valve type lacks. A unit that does not tell its type passes.
    /// </summary>
    internal void CheckPosition(int position, CancellationToken cancel)
    {
        if (
            _channel.CanAsk(MvpQuery.ValveType)
            && (MvpValveType?)Ask(MvpQuery.ValveType, cancel).Number is { } type
            && position > MvpTravel.Ports(type)
        )
        {
            throw Require.Invalid(
                $"{Name} is set up for a {type} valve, which has no position {position}. "
                    + $"Give 1 to {MvpTravel.Ports(type)}, or set the type first with Set-MvpConfiguration."
            );
        }
    }

    /// <summary>A unit that has restarted has to be initialized again, and may not tell its position.</summary>
    internal override IEnumerable<(PartState Expected, string Finding)> FindLosses(
        IReadOnlyList<PartState> expected,
        CancellationToken cancel
    )
    {
        var position = Enumerable
            .Range(1, MvpTravel.MaxPosition)
            .FirstOrDefault(number => expected.Contains(MvpMoveChange.StateOf(number)));
        return
            position > 0
            && FindMisplacement(position, cancel) is not null
            && FindMisplacement(position, cancel) is { } finding
            ? [(MvpMoveChange.StateOf(position), finding)]
            : [];
    }

    private string? FindMisplacement(int position, CancellationToken cancel)
    {
        if (!_channel.CanAsk(MvpQuery.Position))
        {
            _channel.Ask(MvpQuery.Status, cancel);
            return _channel.HasRestarted ? "The unit has restarted" : null;
        }

        var condition = Ask(MvpQuery.Condition, cancel);
        if (IsRefused(condition))
        {
            return null;
        }

        if (condition.Number is not { } flags || ((MvpValveCondition)flags).HasFlag(MvpValveCondition.NotInitialized))
        {
            return "The valve is no longer initialized";
        }

        return Ask(MvpQuery.Position, cancel).Number == position ? null : $"The valve has left position {position}";
    }

    private MvpRunTime TravelTime(MvpMove move, CancellationToken cancel)
    {
        if (Read(MvpQuery.Angle, cancel) is not { } from || TargetAngle(move, from, cancel) is not { } to)
        {
            return new MvpRunTime(TimeSpan.Zero, null, MvpTravel.FullTurn);
        }

        var time = MvpTravel.Time(MvpTravel.Degrees(from, to, move.Direction));
        return new MvpRunTime(time, time, MvpTravel.FullTurn);
    }

    private int? TargetAngle(MvpMove move, int from, CancellationToken cancel)
    {
        if (move.Target != MvpTarget.Position)
        {
            return move.Target == MvpTarget.Angle ? move.Value
                : Facts.LogicalAngles.TryGetValue(move.Value, out var known) ? known
                : null;
        }

        var type = Facts.ValveType ??= (MvpValveType)Read(MvpQuery.ValveType, cancel)!;

        // The manual says 45 degrees for six ports, which would not go round: the angle at rest shows which holds.
        if (type == MvpValveType.SixWay && from % 180 != 0)
        {
            Facts.HasWidePorts = from % 60 == 0 || (Facts.HasWidePorts && from % 45 != 0);
        }

        return (move.Value - 1) * (Facts.HasWidePorts ? 60 : MvpTravel.Spacing(type));
    }

    /// <summary>
    /// A unit with movement disabled accepts the command and stays put (manual 6.1.2). Over CAN the completion frame is
    /// all there is.
    /// </summary>
    private void ConfirmArrival(MvpMove move, CancellationToken cancel)
    {
        if (Read(move.ReadBack, cancel) is not { } actual)
        {
            ConfirmValve(cancel);
            return;
        }

        // A unit that has just lost power may also say 0 degrees.
        if (actual != move.Value || actual == 0)
        {
            var problem = TryReadCondition(cancel) is { } condition ? MvpErrors.Explain(condition) : null;
            if (actual != move.Value || problem is not null)
            {
                throw Fail(
                    FluidError.VerifyFailed,
                    $"The valve was sent to {move.Place(move.Value)}, "
                        + $"and the unit reports {move.Place(actual)}. "
                        + $"{problem ?? "Check that nothing else commands the unit, and that ValveType in Get-MvpStatus is the valve that is fitted."}"
                );
            }
        }

        if (
            move.Target == MvpTarget.Logical
            && !Facts.LogicalAngles.ContainsKey(move.Value)
            && Ask(MvpQuery.Angle, cancel).Number is { } angle
        )
        {
            Facts.LogicalAngles[move.Value] = angle;
        }
    }

    /// <summary>
    /// After a power cut or with movement off, <c>Q</c> says ready and no error although the valve has not done its
    /// work.
    /// </summary>
    private void ConfirmValve(CancellationToken cancel)
    {
        var valve = _channel.CanAsk(MvpQuery.Condition) ? Ask(MvpQuery.Condition, cancel) : null;
        var condition =
            _channel.IsMovementKnownOff ? MvpValveCondition.Disabled
            : valve is null || IsRefused(valve) ? MvpValveCondition.None
            : (MvpValveCondition?)valve.Number ?? MvpValveCondition.NotInitialized;
        if (MvpErrors.Explain(condition) is { } problem)
        {
            throw Fail(FluidError.VerifyFailed, $"The unit is ready, but did not move as asked. {problem}");
        }
    }

    private MvpValveCondition? TryReadCondition(CancellationToken cancel) =>
        _channel.CanAsk(MvpQuery.Condition)
            ? (MvpValveCondition?)_channel.Ask(MvpQuery.Condition, cancel).Number
            : null;
}
