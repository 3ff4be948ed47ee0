namespace Fluidics.Hamilton;

/// <summary>What reading alone can tell about a unit and its firmware.</summary>
internal sealed class MvpInspector(Mvp unit)
{
    public IEnumerable<Inspection> Inspections()
    {
        yield return new Inspection("Known answer", InspectConstant);
        yield return new Inspection("Kind of unit", InspectKind);
        if (unit.Channel.CanAsk(MvpQuery.Checksum))
        {
            yield return new Inspection("Firmware checksum", cancel =>
                (CheckResult.Info, unit.Reader.Ask(MvpQuery.Checksum, cancel).Data)
            );
            yield return new Inspection("Port spacing", InspectSpacing);
        }

        foreach (var inspection in unit.Channel.Inspections())
        {
            yield return inspection;
        }

        yield return new Inspection("Valve type", InspectType);
        yield return new Inspection("Valve", InspectValve);
    }

    private (CheckResult, string) InspectConstant(CancellationToken cancel) =>
        unit.Reader.Ask(MvpQuery.Constant, cancel) is var answer && answer.Number == 255
            ? (CheckResult.Pass, "?22 gives 255.")
            : (CheckResult.Warning, $"?22 gives '{answer}', where the manual says 255.");

    private (CheckResult, string) InspectKind(CancellationToken cancel)
    {
        unit.Reader.RefuseSyringePump(unit.Channel.Ask(MvpQuery.Status, cancel).Error, cancel);
        var keepsError = unit.Channel.Ask(MvpQuery.Status, cancel).ShowedProbeError;
        return (
            CheckResult.Pass,
            "No syringe pump: it reports no syringe."
                + (keepsError ? " The error of that query stays in its status, and is passed over." : "")
        );
    }

    private (CheckResult, string) InspectType(CancellationToken cancel)
    {
        if (unit.TypeKeeper.FindLoss(cancel) is { } loss)
        {
            return (
                CheckResult.Warning,
                $"{loss}. It is put back before the valve next turns. Check DIP switches 4 to 6."
            );
        }

        var found = (MvpValveType?)unit.Reader.TryRead(MvpQuery.ValveType, cancel);
        return (unit.TypeKeeper.Wanted, found) switch
        {
            (null, null) => (CheckResult.Info, "The unit does not tell it."),
            (null, _) => (CheckResult.Info, $"{found}. After a restart it is that of DIP switches 4 to 6."),
            (var wanted, null) => (CheckResult.Info, $"{wanted} is wanted, and the unit does not tell its own."),
            _ => (CheckResult.Pass, $"{found}, as wanted."),
        };
    }

    private (CheckResult, string) InspectValve(CancellationToken cancel)
    {
        var status = unit.GetStatus(cancel);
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
        var type = (MvpValveType?)unit.Reader.TryRead(MvpQuery.ValveType, cancel);
        var position = unit.Reader.TryRead(MvpQuery.Position, cancel);
        var angle = unit.Reader.TryRead(MvpQuery.Angle, cancel);
        var detail = (type, position, angle) switch
        {
            (null, _, _) or (_, _, null) => "Not known: the unit does not tell its valve type and angle.",
            (_, > 1, _) => $"{type}: position {position} is at {angle} degrees, "
                + $"which makes {Numbers.Format(angle.Value / (position.Value - 1.0), "0.#")} a port.",
            _ => $"{type} at {angle} degrees. The spacing shows when the valve is at position 2 or higher.",
        };
        return (CheckResult.Info, detail);
    }
}
