namespace Fluidics.Hamilton;

/// <summary>Follows a unit through the commands of a protocol's rows. Null stands for what is not known.</summary>
/// <param name="wanted">The valve type that the driver keeps the unit at.</param>
internal sealed class MvpForecast(string name, MvpValveType? wanted) : Forecast
{
    private MvpValveType? _wanted = wanted;
    private MvpValveType? _found;
    private bool? _isInitialized;
    private bool? _canMove;
    private bool? _hasFactors;
    private bool _hasInitialized;
    private bool _hasEnabledMovement;

    public override void Read(FluidDevice device, CancellationToken cancel)
    {
        var unit = (Mvp)device;
        _wanted = unit.TypeKeeper.Wanted;
        _found = (MvpValveType?)unit.Reader.TryRead(MvpQuery.ValveType, cancel);

        // What a busy unit is running may yet change the rest.
        if (unit.Channel.Ask(MvpQuery.Status, cancel).IsBusy)
        {
            return;
        }

        if (!unit.Channel.CanAsk(MvpQuery.Condition))
        {
            _isInitialized = unit.Channel.IsKnownUninitialized ? false : null;
            _canMove = unit.Channel.IsMovementKnownOff ? false : null;
            return;
        }

        var condition = unit.Reader.ReadCondition(cancel);
        _hasFactors = condition is not null;
        _isInitialized = !condition?.HasFlag(MvpValveCondition.NotInitialized);
        _canMove = !condition?.HasFlag(MvpValveCondition.Disabled);
    }

    public override Refusal? Take(Change change)
    {
        if (change is not IMvpChange { Effects.Steps: var steps })
        {
            ForgetState();
            return null;
        }

        // A string that turns movement off means its later turns to be ignored.
        var isMovementMeantOff = false;
        foreach (var step in steps)
        {
            isMovementMeantOff |= step.Is('h', MvpFactor.DisableMovement);
            if (step.Turns && isMovementMeantOff && _canMove == false)
            {
                continue;
            }

            if (Judge(step) is { } refusal)
            {
                return refusal;
            }

            Follow(step);
            if (step.Letter == 'e' || step.Is('h', MvpFactor.Reset))
            {
                break;
            }
        }

        return null;
    }

    public override bool Mends(FluidStatus status)
    {
        if (status.Detail is not MvpStatus found || found.Error == MvpError.EepromFailure)
        {
            return false;
        }

        // The error of a refused command goes with the next one.
        var condition = found.Condition ?? (found.IsHFactorEnabled == true ? MvpValveCondition.NotInitialized : 0);
        var needsInitializing =
            (condition & ~(MvpValveCondition.Disabled | MvpValveCondition.Busy)) != 0
            || found.Error is MvpError.ValveOverload or MvpError.InitializationError;
        return (_hasInitialized || !needsInitializing) && (_hasEnabledMovement || found.IsMovementEnabled != false);
    }

    private Refusal? Judge(MvpInstruction step)
    {
        if (
            step.Move is { Target: MvpTarget.Position, Value: var position }
            && (_wanted ?? _found) is { } type
            && position > MvpTravel.Ports(type)
        )
        {
            return new Refusal(
                $"{name} is set up for a {type} valve, which has no position {position}. "
                    + $"Give 1 to {MvpTravel.Ports(type)}, or set the type first with Set-MvpConfiguration.",
                IsAboutValue: true
            );
        }

        if (step.Letter == 'h' && step.Value != MvpFactor.Enable && _hasFactors == false)
        {
            return new Refusal(
                $"{name} will have h factor commands off, which this row needs. {MvpErrors.TurnOnFactors}"
            );
        }

        if (step.Turns && _canMove == false)
        {
            return new Refusal(
                $"{name} will have valve movement off at this row. Turn it on with Set-MvpConfiguration -Movement On."
            );
        }

        return step.Move is not null && _isInitialized == false
            ? new Refusal(
                $"{name} will not be initialized at this row, so it would refuse to move. "
                    + "Run Initialize-Mvp first, or put an Initialize row above this one."
            )
            : null;
    }

    private void Follow(MvpInstruction step)
    {
        if (step.Initializes)
        {
            (_isInitialized, _hasInitialized) = (true, true);
        }

        _wanted = step.ValveType ?? _wanted;
        switch (step.Letter, step.Value)
        {
            case ('e', _):
                ForgetState();
                break;
            case ('h', MvpFactor.EnableMovement):
                (_canMove, _hasEnabledMovement) = (true, true);
                break;
            case ('h', MvpFactor.DisableMovement):
                _canMove = false;
                break;
            case ('h', MvpFactor.Enable or MvpFactor.Disable):
                _hasFactors = step.Value == MvpFactor.Enable;
                break;
            case ('h', MvpFactor.Reset):
                (_found, _isInitialized, _canMove, _hasFactors, _hasEnabledMovement) = (null, false, true, true, true);
                break;
        }
    }

    private void ForgetState() => (_found, _isInitialized, _canMove, _hasFactors) = (null, null, null, null);
}
