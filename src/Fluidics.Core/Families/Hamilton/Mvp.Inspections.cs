namespace Fluidics.Hamilton;

public sealed partial class Mvp
{
    internal override IEnumerable<Inspection> Inspections()
    {
        yield return new Inspection("Known answer", cancel =>
            Ask(MvpQuery.Constant, cancel) is var answer && answer.Number == 255
                ? (CheckResult.Pass, "?22 gives 255.")
                : (CheckResult.Warning, $"?22 gives '{answer}', where the manual says 255.")
        );
        if (_channel.CanAsk(MvpQuery.Checksum))
        {
            yield return new Inspection("Firmware checksum", cancel =>
                (CheckResult.Info, Ask(MvpQuery.Checksum, cancel).Data)
            );
            yield return new Inspection("Port spacing", InspectSpacing);
        }

        foreach (var inspection in _channel.Inspections())
        {
            yield return inspection;
        }

        yield return new Inspection("Valve", InspectValve);
    }

    private (CheckResult, string) InspectValve(CancellationToken cancel)
    {
        var status = GetStatus(cancel);
        var problem =
            status.IsHFactorEnabled == false ? MvpErrors.TurnOnFactors
            : status.Condition is { } condition ? MvpErrors.Explain(condition)
            : null;
        var hasFailed =
            status.Error is MvpError.ValveOverload or MvpError.EepromFailure
            || status.IsStalled == true
            || status.HasInitializationError == true
            || status.HasPositioningError == true;
        var result =
            hasFailed ? CheckResult.Fail
            : problem is not null || status.Error != MvpError.None ? CheckResult.Warning
            : CheckResult.Pass;
        return (result, $"{status}. {problem}".TrimEnd());
    }

    private (CheckResult, string) InspectSpacing(CancellationToken cancel)
    {
        var (type, position, angle) = (
            Ask(MvpQuery.ValveType, cancel).Number,
            Ask(MvpQuery.Position, cancel).Number,
            Ask(MvpQuery.Angle, cancel).Number
        );
        return (
            CheckResult.Info,
            (type, position, angle) switch
            {
                (null, _, _) or (_, _, null) => "Not known: the unit does not tell its valve type and angle.",
                (_, > 1, _) => $"{(MvpValveType)type}: position {position} is at {angle} degrees, "
                    + $"which makes {Numbers.Format(angle.Value / (position.Value - 1.0), "0.#")} a port.",
                _ => $"{(MvpValveType)type} at {angle} degrees. "
                    + "The spacing shows when the valve is at position 2 or higher.",
            }
        );
    }
}
