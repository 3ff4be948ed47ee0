using System.Text.RegularExpressions;

namespace Fluidics.Elveflow;

/// <summary>
/// Sets a pressure controller. As a protocol action this is Pressure: <c>48V200 120.5</c>, or the millibars alone for
/// the only pressure controller.
/// </summary>
/// <param name="serialNumber">Null for the only one.</param>
internal sealed class PressureChange(string? serialNumber, double millibar) : Change
{
    public const string OnlyController = "Pressure";

    /// <summary>A regulator at rest reads within this many millibars of zero.</summary>
    public const double Rest = 5;

    public override IReadOnlyList<PartState> Result { get; } = [StateOf(serialNumber, millibar)];

    /// <summary>It takes as long as the regulator needs to settle.</summary>
    public override bool IsTimeKnown => false;

    public override bool IsStop => millibar == 0;

    public static PartState StateOf(string? serialNumber, double millibar) =>
        PartState.Switched(serialNumber ?? OnlyController, $"{Numbers.Format(millibar)} mbar", isOn: millibar != 0);

    /// <summary>
    /// The controllers that were set well above zero and now rest, as after a restart. Only the measured value can be
    /// read, and a feedback loop may move it, so no smaller change counts.
    /// </summary>
    public static IEnumerable<(PartState Expected, string Finding)> FindLosses(
        ControlCenter device,
        IEnumerable<PartState> expected,
        CancellationToken cancel
    )
    {
        foreach (var part in expected)
        {
            if (
                part.State.Split(' ') is [var number, "mbar"]
                && Math.Abs(Numbers.ParseReal(number, "Pressure")) > 2 * Rest
            )
            {
                var serial = part.Part == OnlyController ? device.Pressures.OnlyController(cancel) : part.Part;
                bool IsAtRest() => Math.Abs(device.GetPressure(serial, cancel).Millibar) <= Rest;
                if (IsAtRest() && IsAtRest())
                {
                    yield return (part, $"{serial} has lost its {part.State}");
                }
            }
        }
    }

    // With two decimals at most, a point or a comma can only be a decimal mark: 1,500 and 1.500 are refused.
    public static PressureChange Parse(string value)
    {
        var match = Regex.Match(
            value,
            @"\A(?:([A-Za-z0-9]{6})(?:\s*[:=]\s*|\s+))?(-?[0-9]{1,5}(?:[.,][0-9]{1,2})?)\s*(?i:mbar)?\z"
        );
        return match.Success
            ? new PressureChange(
                match.Groups[1].Success ? ModuleValues.Serial(match.Groups[1].Value, "SerialNumber") : null,
                ModuleValues.Pressure(
                    Numbers.ParseReal(match.Groups[2].Value.Replace(',', '.'), "Pressure"),
                    "Pressure"
                )
            )
            : throw Require.Invalid(
                $"Pressure {Require.Quote(value)} cannot be read. Give the controller's serial number and "
                    + "the millibars, with at most two decimals and no thousands mark, such as 48V200 120.5."
            );
    }

    /// <summary>Why a Control Center with these pressure controllers would refuse it. Null if it would not.</summary>
    public string? Objection(string center, string[] controllers) =>
        (serialNumber is null ? controllers.Length == 1 : controllers.Contains(serialNumber)) ? null
        : controllers.Length == 0
            ? $"{center} has no pressure controller plugged in. "
                + "Check its cable; Get-ControlCenterModule lists the modules."
        : $"The pressure controllers of {center} are {string.Join(", ", controllers)}. "
            + "Put one of these before the millibars.";

    public override string Describe(FluidDevice device) =>
        $"Set {serialNumber ?? "the pressure"} to {Numbers.Format(millibar)} mbar";

    /// <summary>Without a serial number it is the controller that the check of the sheet has found.</summary>
    public override IEnumerable<string> PartsOf(FluidDevice device) =>
        serialNumber is not null
            ? [serialNumber]
            : ((ControlCenter)device)
                .Facts.Modules.Where(module => module.ModuleType == ModuleType.PressureController)
                .Select(module => module.SerialNumber)
                .Append(OnlyController);

    public override void Apply(FluidDevice device, ChangeSource source) =>
        ((ControlCenter)device).SetPressure(serialNumber, millibar, null, source.Wait, source.Cancel);
}
