using System.Text.RegularExpressions;

namespace Fluidics.Elveflow;

/// <summary>The protocol action Pressure: <c>48V200 120.5</c>, or the millibars alone for the only pressure controller.</summary>
internal sealed class PressureAction(string? serialNumber, double millibar) : DeviceAction
{
    public override IEnumerable<PartState> Result => [new(serialNumber ?? "Pressure", $"{Numbers.Format(millibar)} mbar", IsIdle: millibar == 0)];

    // With two decimals at most, a point or a comma can only be a decimal mark: 1,500 and 1.500 are refused.
    public static PressureAction Parse(string value)
    {
        var match = Regex.Match(value, @"\A(?:([A-Za-z0-9]{6})(?:\s*[:=]\s*|\s+))?(-?[0-9]{1,5}(?:[.,][0-9]{1,2})?)\s*(?i:mbar)?\z");
        return match.Success
            ? new PressureAction(
                match.Groups[1].Success ? ModuleValues.Serial(match.Groups[1].Value, "SerialNumber") : null,
                ModuleValues.Pressure(Numbers.ParseReal(match.Groups[2].Value.Replace(',', '.'), "Pressure"), "Pressure"))
            : throw Require.Invalid($"Pressure {Require.Quote(value)} cannot be read. Give the controller's serial number and the millibars, with at most two decimals and no thousands mark, such as 48V200 120.5.");
    }

    public override void Check(FluidDevice device, CancellationToken cancel)
    {
        var controllers = ((ControlCenter)device).PressureControllers(cancel);
        if (serialNumber is null ? controllers.Length != 1 : !controllers.Contains(serialNumber))
        {
            throw Require.Invalid(controllers.Length == 0
                ? $"{device.Name} has no pressure controller plugged in. Check its cable; Get-ControlCenterModule lists the modules."
                : $"The pressure controllers of {device.Name} are {string.Join(", ", controllers)}. Put one of these before the millibars.");
        }
    }

    public override void Run(FluidDevice device, CancellationToken cancel) => ((ControlCenter)device).SetPressure(serialNumber, millibar, cancel: cancel);
}
