namespace Fluidics.Hamilton;

/// <summary>The words for the unit's error codes (manual 4.2.2).</summary>
internal static class MvpErrors
{
    public const string TurnOnFactors = "Turn h factor commands on with Set-MvpConfiguration -HFactor On.";

    public static string Name(MvpError error) =>
        error switch
        {
            MvpError.InitializationError => "initialization error",
            MvpError.InvalidCommand => "invalid command",
            MvpError.InvalidOperand => "invalid operand",
            MvpError.InvalidSequence => "invalid command sequence",
            MvpError.EepromFailure => "EEPROM failure",
            MvpError.ValveOverload => "valve overload",
            MvpError.Busy => "busy",
            _ => "not in the manual",
        };

    public static FluidException For(MvpAnswer answer, MvpJob job)
    {
        // The manual has no code for a move before initializing, so any code but a fault's may mean that.
        var isFault =
            answer.Error is MvpError.ValveOverload or MvpError.EepromFailure
            || (answer.Error == MvpError.InitializationError && job.Initializes);
        var advice = answer.Error switch
        {
            MvpError.InitializationError when isFault =>
                "Check that the valve is mounted and can turn, then run Initialize-Mvp again.",
            MvpError.InvalidCommand when job.Command.Contains('h') => $"Check it with Test-MvpCommand. {TurnOnFactors}",
            MvpError.InvalidCommand or MvpError.InvalidSequence => "Check it with Test-MvpCommand.",
            MvpError.InvalidOperand => "The valve may lack that position: "
                + "compare ValveType in Get-MvpStatus with the valve that is fitted, and see Test-MvpCommand.",
            MvpError.EepromFailure =>
                "Stored programs cannot be trusted. Restart the unit, and contact Hamilton if the error stays.",
            MvpError.ValveOverload =>
                "The valve stalled. Relieve the back pressure or the blockage, then run Initialize-Mvp.",
            MvpError.Busy => "An earlier command string is still running. "
                + "Wait for it with Wait-Mvp, or end it with Stop-FluidDevice.",
            _ => "The valve must be initialized after each power-up: run Initialize-Mvp.",
        };
        var what = job.Command.Length == 0 ? "" : (isFault ? " after " : " for ") + Require.Quote(job.Command);
        return new FluidException(
            isFault ? FluidError.DeviceFault : FluidError.DeviceRefused,
            $"The unit reports error {(int)answer.Error} ({Name(answer.Error)}){what}. {advice}"
        )
        {
            DeviceCode = Numbers.Format((int)answer.Error),
        };
    }

    /// <summary>What is wrong with the valve, and the remedy; null if nothing is.</summary>
    public static string? Explain(MvpValveCondition condition) =>
        condition.HasFlag(MvpValveCondition.Stalled)
            ? "The valve stalled. Relieve the back pressure or the blockage, then run Initialize-Mvp."
        : condition.HasFlag(MvpValveCondition.InitializationError)
            ? "The valve failed to initialize. Check that it can turn, then run Initialize-Mvp."
        : condition.HasFlag(MvpValveCondition.PositioningError)
            ? "The unit reports a positioning error. Check the valve's mounting, then run Initialize-Mvp."
        : condition.HasFlag(MvpValveCondition.Disabled)
            ? "Valve movement is off. Turn it on with Set-MvpConfiguration -Movement On."
        : condition.HasFlag(MvpValveCondition.NotInitialized)
            ? "The valve is not initialized, as after a power cut. Run Initialize-Mvp."
        : null;
}
