namespace Fluidics.Hamilton;

/// <summary>Initializes and turns the valve, and knows how long that should take.</summary>
internal sealed class MvpMover(Mvp unit)
{
    private MvpFacts Facts => unit.Link.Shared.Learned<MvpFacts>();

    public static string CommandToInitialize(MvpOutputSide? side) =>
        side switch
        {
            MvpOutputSide.Right => "ZR",
            MvpOutputSide.Left => "YR",
            _ => "h20000R",
        };

    public void Initialize(MvpOutputSide? side, ChangeSource source)
    {
        Require.Defined(side ?? default, "OutputSide");
        unit.Jobs.Perform(
            cancel => Protect(PlanInitialization(side, cancel), source, cancel),
            source.Wait,
            source.Cancel
        );
    }

    public void Move(MvpMove move, ChangeSource source) =>
        unit.Jobs.Perform(cancel => Protect(PlanMove(move, cancel), source, cancel), source.Wait, source.Cancel);

    private MvpJob Protect(MvpJob job, ChangeSource source, CancellationToken cancel) =>
        unit.TypeKeeper.ThenConfirm(unit.TypeKeeper.Protect(job, warning => source.Warn(unit, warning), cancel));

    private MvpJob PlanInitialization(MvpOutputSide? side, CancellationToken cancel)
    {
        unit.Link.Shared.ForgetLearned();
        var wasInitialized = unit.Reader.IsInitialized(cancel);
        unit.Reader.RefuseSwappedUnit(cancel);
        var isIdle = unit.Channel.IsIdle(cancel);

        // A restart puts the output on the right.
        var memory = unit.Channel.Memory;
        if (side is null && wasInitialized != true && memory.Side == MvpOutputSide.Left)
        {
            side = MvpOutputSide.Left;
        }

        return new MvpJob(CommandToInitialize(side), "Initializing", MvpRunTime.Initialization)
        {
            Initializes = true,
            IsBrief = true,
            WasIdle = isIdle,
            MayRepeat = isIdle,
            IsProvable = wasInitialized == false,
            Accepted = () => memory.Side = side ?? memory.Side,
            Confirm = later => unit.Verifier.ConfirmValve(later),
        };
    }

    private MvpJob PlanMove(MvpMove move, CancellationToken cancel) =>
        new(move.Command, $"Turning to {move}", TravelTime(move, cancel))
        {
            IsBrief = true,
            IsProvable = true,
            Confirm = later =>
            {
                unit.Verifier.ConfirmArrival(move, later);
                LearnAngle(move, later);
            },
        };

    private MvpRunTime TravelTime(MvpMove move, CancellationToken cancel)
    {
        if (unit.Reader.Read(MvpQuery.Angle, cancel) is not { } from || TargetAngle(move, from, cancel) is not { } to)
        {
            return new MvpRunTime(TimeSpan.Zero, null, MvpTravel.FullTurn);
        }

        var time = MvpTravel.Time(MvpTravel.Degrees(from, to, move.Direction));
        return new MvpRunTime(time, time, MvpTravel.FullTurn);
    }

    private int? TargetAngle(MvpMove move, int from, CancellationToken cancel)
    {
        if (move.Target == MvpTarget.Angle)
        {
            return move.Value;
        }

        if (move.Target == MvpTarget.Logical)
        {
            return Facts.LogicalAngles.TryGetValue(move.Value, out var known) ? known : null;
        }

        var type = unit.TypeKeeper.Wanted
            ?? (Facts.ValveType ??= (MvpValveType)unit.Reader.Read(MvpQuery.ValveType, cancel)!);

        // The manual says 45 degrees for six ports, which would not go round: the angle at rest shows which holds.
        if (type == MvpValveType.SixWay && from % 180 != 0)
        {
            Facts.HasWidePorts = from % 60 == 0 || (Facts.HasWidePorts && from % 45 != 0);
        }

        return (move.Value - 1) * (Facts.HasWidePorts ? 60 : MvpTravel.Spacing(type));
    }

    private void LearnAngle(MvpMove move, CancellationToken cancel)
    {
        if (
            move.Target == MvpTarget.Logical
            && !Facts.LogicalAngles.ContainsKey(move.Value)
            && unit.Reader.TryRead(MvpQuery.Angle, cancel) is { } angle
        )
        {
            Facts.LogicalAngles[move.Value] = angle;
        }
    }
}
